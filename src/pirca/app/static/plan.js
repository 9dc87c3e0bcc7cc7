// The plan: draws members or results, and reports what is drawn, moved or deleted. It keeps no building of its own.
const REACH = 9, CLICK = 4; // pixels: within which a point snaps, and within which a drag is a click
const OUTLINES = ["storeys", "floors"];
const distance = ([a, b], [c, d]) => Math.hypot(c - a, d - b);
const pairs = (points) => points.slice(1).map((end, i) => [points[i], end]);
const between = ([a, b], [c, d], share) => [a + (c - a) * share, b + (d - b) * share];
const sides = ({ table, points }) => pairs(OUTLINES.includes(table) ? [...points, points[0]] : points);

function nearestOn([start, end], [x, y]) {
  const along = ((x - start[0]) * (end[0] - start[0]) + (y - start[1]) * (end[1] - start[1])) / (distance(start, end) ** 2 || 1);
  return between(start, end, Math.max(0, Math.min(1, along)));
}

// The point at this distance along a line of several points.
function pointAlong(points, metres) {
  for (const [start, end] of pairs(points)) {
    if (metres <= distance(start, end)) return between(start, end, metres / (distance(start, end) || 1));
    metres -= distance(start, end);
  }
  return points.at(-1);
}

export default {
  template: `
    <div tabindex="0" @keydown="key">
      <svg ref="sheet" :class="results ? 'select' : tool" @pointerdown="down($event)" @pointermove="move" @pointerup="up"
           @pointerleave="cursor = null" @wheel.prevent="zoom" @contextmenu.prevent="start = null" @dblclick="split">
        <g v-for="line in rules" class="rule">
          <line :x1="line.x ?? 0" :x2="line.x ?? width" :y1="line.y ?? 0" :y2="line.y ?? height" />
          <text :x="(line.x ?? 0) + 3" :y="(line.y ?? height) - 3">{{ line.metres }}</text>
        </g>
        <g v-if="results" class="results">
          <polygon v-for="shape in results.shapes" :points="path(shape.points)" :fill="shape.colour ?? 'none'" />
          <text v-for="label in results.labels" :x="px(label.at)[0] + 3 * label.side[0]" :y="px(label.at)[1] + 4 - 9 * label.side[1]"
                :text-anchor="['end', 'middle', 'start'][Math.sign(label.side[0]) + 1]">{{ label.text }}</text>
        </g>
        <g v-else>
          <g v-for="member in shown" :data-name="member.name"
             :class="['member', member.table, member.role, { faulty: member.faulty, chosen: isChosen(member) }]">
            <polygon v-if="isOutline(member)" :points="path(member.points)" @pointerdown="down($event, member)" />
            <polyline v-else-if="member.table != 'columns'" :points="path(member.points)"
                      :stroke-width="Math.max(member.width * scale, 5)" @pointerdown="down($event, member)" />
            <polyline v-for="[at, size] in member.openings" class="opening" :stroke-width="Math.max(member.width * scale, 5) - 2"
                      :points="path([pointAlong(member.points, at), pointAlong(member.points, at + size)])" />
            <rect v-for="(point, i) in member.table == 'columns' || member.role == 'confined' ? member.points : []"
                  v-bind="post(member, point)" @pointerdown="down($event, member, i)" />
            <text v-if="!isOutline(member) && member.points.length" v-bind="caption(member)">{{ member.name }}</text>
          </g>
          <circle v-for="(point, i) in tool == 'select' ? chosen?.points : []" :class="['handle', { held: i === corner }]" r="6"
                  :cx="px(point)[0]" :cy="px(point)[1]" @pointerdown="down($event, chosen, i)" />
          <polyline v-if="start && cursor" class="draft" :points="path([start, cursor])" />
          <circle v-if="cursor && tool != 'select'" class="draft" r="4" :cx="px(cursor)[0]" :cy="px(cursor)[1]" />
        </g>
      </svg>
      <button :title="home" :aria-label="home" @click="fit">⌂</button>
      <output>{{ readout }}</output>
      <div v-if="results" class="key"><span v-for="[text, colour] in results.key"><i :style="{ background: colour }"></i>{{ text }}</span></div>
    </div>`,
  props: { members: Array, results: Object, selected: Array, tool: String, step: Number, home: String },
  data: () => ({ width: 0, height: 0, scale: 30, centre: [0, 0], cursor: null, start: null, drag: null, moved: null, corner: null }),
  mounted() {
    this.observer = new ResizeObserver(() => {
      const isFirst = !this.width;
      ({ clientWidth: this.width, clientHeight: this.height } = this.$el);
      if (isFirst || !this.isMoved) this.fit();
    });
    this.observer.observe(this.$el);
  },
  unmounted() {
    this.observer.disconnect();
  },
  watch: {
    tool() {
      this.start = null;
    },
    members() {
      if (!this.drag) this.moved = null;
    },
  },
  computed: {
    shown() {
      return this.members.map((member) => (this.moved && this.isSame(member, this.moved) ? this.moved : member));
    },
    chosen() {
      return this.shown.find(this.isChosen);
    },
    rules() {
      const gap = [0.5, 1, 2, 5, 10, 20, 50, 100].find((each) => each * this.scale > 24) ?? 1000 / this.scale;
      const [low, high] = [this.metres(0, this.height), this.metres(this.width, 0)], lines = [];
      for (const axis of [0, 1]) {
        for (let metres = Math.ceil(low[axis] / gap) * gap; metres < high[axis]; metres += gap) {
          lines.push({ metres: +metres.toFixed(1), ["xy"[axis]]: this.px([metres, metres])[axis] });
        }
      }
      return lines;
    },
    readout() {
      if (!this.cursor) return "";
      const length = this.start ? `   L ${distance(this.start, this.cursor).toFixed(2)}` : "";
      return `x ${this.cursor[0].toFixed(2)}   y ${this.cursor[1].toFixed(2)}${length} m`;
    },
  },
  methods: {
    pointAlong,
    isOutline: (member) => OUTLINES.includes(member.table),
    isSame: (a, b) => a.table === b.table && a.index === b.index,
    isChosen(member) {
      return member.table === this.selected?.[0] && member.index === this.selected?.[1];
    },
    px([x, y]) {
      return [this.width / 2 + (x - this.centre[0]) * this.scale, this.height / 2 - (y - this.centre[1]) * this.scale];
    },
    metres(across, down) {
      return [this.centre[0] + (across - this.width / 2) / this.scale, this.centre[1] - (down - this.height / 2) / this.scale];
    },
    under(event) {
      const { left, top } = this.$refs.sheet.getBoundingClientRect();
      return this.metres(event.clientX - left, event.clientY - top);
    },
    path(points) {
      return points.map(this.px).join(" ");
    },
    post(member, point) {
      const [x, y] = this.px(point), isTie = member.table !== "columns";
      const [width, height] = (isTie ? [member.width, member.width] : [member.width, member.depth]).map((side) => Math.max(side * this.scale, 7));
      return { x: x - width / 2, y: y - height / 2, width, height, transform: `rotate(${-member.angle} ${x} ${y})` };
    },
    caption({ table, points }) {
      const [start, end = start] = table === "columns" ? [points[0]] : points, [x, y] = this.px(between(start, end, 0.5));
      const isLevel = Math.abs(end[0] - start[0]) > Math.abs(end[1] - start[1]), side = table === "beams" ? -1 : 1;
      if (isLevel) return { x, y: y + 4 - 13 * side, "text-anchor": "middle" };
      return { x: x + 9 * side, y: y - (table === "columns" ? 8 : -4), "text-anchor": side > 0 ? "start" : "end" };
    },
    fit() {
      const points = this.members.flatMap((member) => member.points);
      const [xs, ys] = [0, 1].map((axis) => (points.length ? points.map((point) => point[axis]) : [0, 10]));
      const [low, high] = [Math.min, Math.max].map((end) => [end(...xs), end(...ys)]);
      this.centre = between(low, high, 0.5);
      this.scale = Math.max(Math.min(this.width / (high[0] - low[0] + 4), this.height / (high[1] - low[1] + 3)), 1e-6);
      this.isMoved = false;
    },
    zoom(event) {
      const factor = event.deltaY < 0 ? 1.2 : 1 / 1.2;
      if (this.scale * factor > 1000 || (factor < 1 && this.scale < 2)) return;
      this.centre = between(this.under(event), this.centre, 1 / factor);
      [this.scale, this.isMoved] = [this.scale * factor, true];
    },
    onGrid(value) {
      return Math.round(value / this.step) * this.step;
    },
    // To a point that exists; else in line with one, or on the grid; and onto a skew member that passes by.
    snapped(point, anchors) {
      const reach = REACH / this.scale, nearest = (list, gap) => list.filter((each) => gap(each) < reach).sort((a, b) => gap(a) - gap(b))[0];
      const others = this.members.filter((member) => !this.drag?.member || !this.isSame(member, this.drag.member));
      const points = [...anchors, ...others.flatMap((member) => member.points)];
      const existing = nearest(points, (each) => distance(each, point));
      if (existing) return [...existing];
      const lined = [0, 1].map((axis) => {
        const gap = (each) => Math.abs(each[axis] - point[axis]);
        return (nearest(anchors, gap) ?? nearest(points, gap))?.[axis] ?? this.onGrid(point[axis]);
      });
      const skew = others.filter((member) => member.table !== "columns").flatMap(sides).filter(([a, b]) => a[0] !== b[0] && a[1] !== b[1]);
      return nearest(skew.map((side) => nearestOn(side, lined)), (each) => distance(each, point)) ?? lined;
    },
    down(event, member, corner = null) {
      if (this.drag || event.button === 2) return;
      const isHeld = member && this.tool === "select" && !event.button;
      this.drag = { from: this.under(event), client: [event.clientX, event.clientY], member: isHeld ? member : null, corner, isFar: false };
      this.$refs.sheet.setPointerCapture(event.pointerId);
    },
    move(event) {
      const { drag } = this, at = this.under(event);
      this.cursor = this.snapped(at, this.start ? [this.start] : []);
      if (!drag || !(drag.isFar ||= distance(drag.client, [event.clientX, event.clientY]) > CLICK)) return;
      const shift = [0, 1].map((axis) => at[axis] - drag.from[axis]);
      if (!drag.member || (drag.corner === null && this.isOutline(drag.member))) {
        [this.centre, this.isMoved] = [this.centre.map((value, axis) => value - shift[axis]), true];
        return;
      }
      const { points } = drag.member, rest = points.filter((_, i) => i !== drag.corner);
      if (drag.corner === null) {
        const first = this.snapped(points[0].map((value, axis) => value + shift[axis]), []);
        this.moved = { ...drag.member, points: points.map((point) => point.map((value, axis) => value + first[axis] - points[0][axis])) };
      } else {
        this.cursor = this.snapped(at, rest);
        this.moved = { ...drag.member, points: points.with(drag.corner, this.cursor) };
      }
    },
    up(event) {
      const { drag, moved } = this;
      this.drag = null;
      if (!drag || this.results || (drag.isFar && !moved) || event.button) return;
      if (this.tool === "select") {
        this.corner = drag.corner;
        this.$emit("select", { table: drag.member?.table ?? null, index: drag.member?.index, corner: drag.corner });
        if (moved && drag.isFar) this.place(moved, moved.points, drag.corner);
        return;
      }
      const at = this.snapped(this.under(event), this.start ? [this.start] : []);
      if (this.tool === "columns") this.$emit("add", { points: [at] });
      else if (this.start && distance(this.start, at) > 0) this.$emit("add", { points: [this.start, at] });
      this.start = this.tool === "columns" || this.start ? null : at;
    },
    place({ table, index }, points, corner = null) {
      this.$emit("place", { table, index, points, corner });
    },
    split(event) {
      const { chosen } = this, at = this.under(event);
      if (!chosen || this.results || this.tool !== "select" || ["columns", "braces"].includes(chosen.table)) return;
      const gaps = sides(chosen).map((side) => distance(nearestOn(side, at), at)), i = gaps.indexOf(Math.min(...gaps));
      const point = nearestOn(sides(chosen)[i], this.snapped(at, []));
      const isNew = chosen.points.every((each) => distance(each, point) > 0.01);
      if (isNew && gaps[i] * this.scale < 2 * REACH) this.place(chosen, chosen.points.toSpliced(i + 1, 0, point));
    },
    key(event) {
      const { chosen } = this, pressed = (event.ctrlKey || event.metaKey ? "^" : "") + event.key.toLowerCase();
      if (this.results) return;
      if (pressed === "escape") this.start = null;
      if (pressed === "^z" || pressed === "^y") this.$emit(pressed === "^z" ? "undo" : "redo");
      if (!chosen || !["delete", "backspace"].includes(pressed)) return;
      const fewest = this.isOutline(chosen) ? 3 : chosen.table === "columns" ? 1 : 2;
      const losesPoint = this.corner !== null && chosen.points.length > fewest;
      if (chosen.table === "columns" && chosen.points.length > 1 && this.corner === null) return;
      if (losesPoint || !this.isOutline(chosen)) this.place(chosen, losesPoint ? chosen.points.toSpliced(this.corner, 1) : []);
      this.corner = null;
    },
  },
};
