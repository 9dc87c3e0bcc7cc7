// Draws each map of the report on a canvas. It needs no network: the streets behind it are an extra.
"use strict";
(() => {
  const INK = "{{ colours.INK }}", MUTED = "{{ colours.MUTED }}", RULE = "{{ colours.RULE }}";
  const EQUATOR_M = 40075017, TILE = 256, DEEPEST_TILE = 19, LISTED = 12;
  // OpenStreetMap may refuse a page that was opened from a file; the second source then takes over.
  const SOURCES = [
    ["https://tile.openstreetmap.org", "© OpenStreetMap contributors"],
    ["https://basemaps.cartocdn.com/light_all", "© OpenStreetMap contributors, © CARTO"],
  ];

  // Strings become text nodes, so a user's words are never read as HTML.
  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  function swatch(colour, isUnknown) {
    const made = element("i", { className: isUnknown ? "unknown" : "" });
    made.style.backgroundColor = colour;
    return made;
  }

  // From packed degrees to Web Mercator, in which the world runs from 0 to 1.
  function projected(packed, { origin, perDegree }) {
    return Float64Array.from(packed, (value, i) => {
      const degrees = origin[i % 2] + value / perDegree;
      const latitude = (Math.max(-85, Math.min(85, degrees)) * Math.PI) / 180;
      return i % 2 ? 0.5 - Math.asinh(Math.tan(latitude)) / (2 * Math.PI) : 0.5 + degrees / 360;
    });
  }

  function shapeOf(packedRings, data) {
    const rings = packedRings.map((ring) => projected(ring, data));
    let size = 0;
    for (const ring of rings) ring.forEach((value, i) => (size = Math.max(size, Math.abs(value - rings[0][i % 2]))));
    return { rings, size };
  }

  function holds({ rings }, x, y) {
    let inside = false;
    for (const ring of rings) {
      for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
        const crossing = ring[i] + ((ring[j] - ring[i]) * (y - ring[i + 1])) / (ring[j + 1] - ring[i + 1]);
        if (ring[i + 1] > y !== ring[j + 1] > y && x < crossing) inside = !inside;
      }
    }
    return inside;
  }

  class Streets {
    constructor(redraw) {
      Object.assign(this, { redraw, source: 0, tiles: new Map(), worked: false });
    }

    // Returns the credit, if anything was drawn.
    draw(context, view, width, height) {
      if (!navigator.onLine || this.source >= SOURCES.length) return "";
      const zoom = Math.max(0, Math.min(DEEPEST_TILE, Math.round(Math.log2(view.scale / TILE))));
      const count = 2 ** zoom, side = view.scale / count;
      let drawn = false;
      for (let x = Math.max(0, Math.floor(view.left * count)); (x / count - view.left) * view.scale < width && x < count; x++) {
        for (let y = Math.max(0, Math.floor(view.top * count)); (y / count - view.top) * view.scale < height && y < count; y++) {
          const image = this.tile(`${SOURCES[this.source][0]}/${zoom}/${x}/${y}.png`);
          if (!image) continue;
          context.drawImage(image, (x / count - view.left) * view.scale, (y / count - view.top) * view.scale, side, side);
          drawn = true;
        }
      }
      return drawn ? SOURCES[this.source][1] : "";
    }

    tile(address) {
      if (!this.tiles.has(address)) {
        const source = this.source;
        this.tiles.set(address, null);
        if (this.tiles.size > 400) this.tiles.delete(this.tiles.keys().next().value);
        fetch(address)
          .then((response) => (response.ok ? response.blob() : Promise.reject()))
          .then(createImageBitmap)
          .then((image) => (this.tiles.set(address, image), (this.worked = true)))
          .catch(() => (this.source = this.worked ? this.source : Math.max(this.source, source + 1)))
          .then(this.redraw);
      }
      return this.tiles.get(address);
    }
  }

  class ResultsMap {
    // In the app, `onChoose` shows a building instead of the pop-up, and `earlier` is the map that this one replaces.
    constructor(root, data, { onChoose, earlier } = {}) {
      Object.assign(this, { data, onChoose });
      this.points = projected(data.points, data);
      this.shapes = data.outlines.map((rings) => shapeOf(rings, data));
      this.otherLots = data.otherLots.map((rings) => shapeOf(rings, data)).filter((shape) => shape.size);
      this.radius = Math.max(2, Math.min(6, 150 / Math.sqrt(data.ids.length)));
      this.streets = new Streets(() => this.redraw());
      this.chosen = [];
      this.build(root);
      this.listen();
      if (onChoose) this.withStreets.checked = Boolean(earlier?.withStreets.checked);
      if (String([earlier?.data.origin, earlier?.data.corner]) === String([data.origin, data.corner])) {
        Object.assign(this, { view: earlier.view, width: earlier.width, height: earlier.height });
        this.select.selectedIndex = Math.min(earlier.select.selectedIndex, data.layers.length - 1);
      }
      this.showLayer();
      new ResizeObserver(() => this.resize()).observe(this.canvas);
    }

    build(root) {
      const { texts, layers, ids } = this.data;
      const button = (sign, title, onclick) => element("button", { title, ariaLabel: title, onclick }, sign);
      const zoom = (factor) => () => this.zoom(factor, this.width / 2, this.height / 2);
      const options = layers.map((layer) => element("option", {}, layer.name));
      this.select = element("select", { ariaLabel: texts.layer, onchange: () => this.showLayer() }, ...options);
      this.search = element("input", { placeholder: texts.find, size: 12, hidden: !ids[0], onchange: () => this.find() });
      this.withStreets = element("input", { type: "checkbox", checked: true, onchange: () => this.redraw() });
      this.canvas = element("canvas", { tabIndex: 0 });
      this.context = this.canvas.getContext("2d");
      this.popup = element("div", { className: "popup", hidden: true });
      this.close = button("×", texts.close, () => this.choose([]));
      this.legend = element("div", { className: "legend" });
      this.credit = element("span", { className: "credit" });
      const buttons = [button("+", texts.zoomIn, zoom(2)), button("−", texts.zoomOut, zoom(0.5)), button("⌂", texts.home, () => this.home())];
      root.append(
        element("div", { className: "bar" }, this.select, this.search, ...buttons),
        element("div", { className: "view" }, this.canvas, this.popup, this.credit),
        this.legend,
        element("div", { className: "foot" }, element("span", {}, texts.hint), element("label", {}, this.withStreets, texts.streets)),
      );
    }

    listen() {
      const { canvas } = this;
      let travelled = null;
      canvas.onpointerdown = (event) => {
        canvas.setPointerCapture(event.pointerId);
        [travelled, this.last] = [0, event];
      };
      canvas.onpointermove = (event) => {
        if (travelled === null) return;
        const across = event.clientX - this.last.clientX, down = event.clientY - this.last.clientY;
        [travelled, this.last] = [travelled + Math.hypot(across, down), event];
        this.pan(across, down);
      };
      canvas.onpointerup = (event) => {
        if (travelled !== null && travelled < 5) this.choose(this.at(event.offsetX, event.offsetY));
        travelled = null;
      };
      canvas.onpointercancel = () => (travelled = null);
      // Until the map is clicked, the wheel scrolls the page.
      canvas.addEventListener("wheel", (event) => {
        if (document.activeElement !== canvas && !event.ctrlKey) return;
        event.preventDefault();
        this.zoom(event.deltaY < 0 ? 1.3 : 1 / 1.3, event.offsetX, event.offsetY);
      }, { passive: false });
      canvas.onkeydown = (event) => {
        const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
        if (step) event.preventDefault(), this.pan(...step);
      };
    }

    resize() {
      const { clientWidth: width, clientHeight: height } = this.canvas, before = this.width;
      if (!width) return;
      Object.assign(this, { width, height });
      Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
      if (before) this.view.scale *= width / before;
      else this.home();
      this.draw();
    }

    home() {
      const [west, south, east, north] = projected([0, 0, ...this.data.corner], this.data);
      const fit = 0.86 * Math.min(this.width / (east - west), this.height / (south - north));
      this.centre((west + east) / 2, (south + north) / 2, Math.min(fit, (this.width * EQUATOR_M) / 100));
    }

    centre(x, y, scale) {
      this.view = { left: x - this.width / 2 / scale, top: y - this.height / 2 / scale, scale };
      this.redraw();
    }

    pan(across, down) {
      this.view.left -= across / this.view.scale;
      this.view.top -= down / this.view.scale;
      this.redraw();
    }

    zoom(factor, x, y) {
      const { left, top, scale } = this.view, next = Math.max(this.width, Math.min(40 * EQUATOR_M, scale * factor));
      this.view = { left: left + x / scale - x / next, top: top + y / scale - y / next, scale: next };
      this.redraw();
    }

    find() {
      const wanted = this.search.value.trim().toLowerCase();
      const i = this.data.ids.findIndex((id) => id.toLowerCase() === wanted);
      this.search.setCustomValidity(i < 0 && wanted ? "?" : "");
      if (i >= 0) this.centre(this.points[2 * i], this.points[2 * i + 1], Math.max(this.view.scale, 2 * EQUATOR_M));
      this.choose(i < 0 ? [] : [i]);
    }

    showLayer() {
      const { classes, ranks } = (this.layer = this.data.layers[this.select.selectedIndex]);
      this.members = classes.map(() => []);
      ranks.forEach((rank, i) => this.members[rank].push(i));
      const entries = classes.map(([text, colour], rank) => element("span", {}, swatch(colour, !rank), `${text} (${this.members[rank].length})`));
      this.legend.replaceChildren(...entries.slice(this.members[0].length ? 0 : 1).reverse());
      if (this.otherLots.length) this.legend.append(element("span", {}, swatch("white"), this.data.texts.otherLots));
      this.redraw();
    }

    // The places under a pixel: those whose outline holds it, or else the nearest and any others at that same spot.
    at(across, down) {
      const { left, top, scale } = this.view, x = left + across / scale, y = top + down / scale;
      const distances = this.shapes.map((shape, i) =>
        shape.size && holds(shape, x, y) ? 0 : scale * Math.hypot(this.points[2 * i] - x, this.points[2 * i + 1] - y));
      const least = distances.reduce((a, b) => Math.min(a, b), this.radius + 4);
      const found = distances.flatMap((distance, i) => (distance <= least ? [i] : []));
      return found.sort((a, b) => this.layer.ranks[b] - this.layer.ranks[a]);
    }

    choose(places) {
      this.chosen = places;
      this.popup.hidden = places.length <= (this.onChoose && this.data.ids[0] ? 1 : 0);
      if (places.length && this.data.ids[0]) this.onChoose?.(this.data.ids[places[0]]);
      this.popup.replaceChildren(this.close, ...places.slice(0, LISTED).flatMap((i) => this.describe(i)));
      if (places.length > LISTED) this.popup.append(`${this.data.texts.more}: ${places.length - LISTED}`);
      const isLeft = (this.points[2 * places[0]] - this.view.left) * this.view.scale < this.width / 2;
      Object.assign(this.popup.style, { left: isLeft ? "" : "8px", right: isLeft ? "8px" : "" });
      this.redraw();
    }

    describe(i) {
      const row = (label, ...content) => element("tr", {}, element("td", {}, label), element("td", {}, ...content));
      const facts = this.data.facts.filter(([, values]) => values[i] !== null).map(([label, values]) => row(label, values[i]));
      const results = this.data.layers.map(({ name, classes, ranks, values, decimals, unit }) => {
        const ends = new Set(values.filter((column) => column[i] !== null).map((column) => column[i].toFixed(decimals)));
        const [text, colour] = classes[ranks[i]];
        return row(name, swatch(colour, !ranks[i]), text, ends.size ? ` · ${[...ends].join(" – ")}${unit}` : "");
      });
      return [element("b", {}, this.data.ids[i]), element("table", {}, ...facts, ...results)];
    }

    redraw() {
      this.frame ||= requestAnimationFrame(() => ((this.frame = 0), this.draw()));
    }

    draw() {
      if (!this.view) return;
      const { context, width, height } = this;
      context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
      context.clearRect(0, 0, width, height);
      context.globalAlpha = 0.6;
      this.credit.textContent = this.withStreets.checked ? this.streets.draw(context, this.view, width, height) : "";
      Object.assign(context, { globalAlpha: 1, lineWidth: 1, strokeStyle: RULE, fillStyle: "white" });
      for (const shape of this.otherLots) {
        if (shape.size * this.view.scale > 8 && this.shows(shape.rings[0][0], shape.rings[0][1], shape.size)) this.outline(shape, true);
      }
      const shown = this.members.map((members) => members.filter((i) => this.shows(this.points[2 * i], this.points[2 * i + 1], this.shapes[i].size)));
      // Edges and round dots are slow, and in a crowd they only hide the colours.
      const isCrowded = shown.reduce((count, members) => count + members.length, 0) > 4000;
      Object.assign(context, { strokeStyle: INK, lineWidth: 0.6 });
      shown.forEach((members, rank) => {
        context.fillStyle = rank || isCrowded ? this.layer.classes[rank][1] : this.hatching();
        for (const i of members) this.place(i, isCrowded);
      });
      Object.assign(context, { strokeStyle: "#0077FF", lineWidth: 3, fillStyle: "transparent" });
      for (const i of this.chosen.slice(0, LISTED)) this.place(i, false);
      this.scaleBar();
    }

    shows(x, y, size) {
      const { left, top, scale } = this.view, margin = 2 * size + 8 / scale;
      return x > left - margin && x < left + this.width / scale + margin && y > top - margin && y < top + this.height / scale + margin;
    }

    place(i, isCrowded) {
      const { context, view } = this, pixels = this.shapes[i].size * view.scale;
      if (pixels > (isCrowded ? 10 : 4)) return this.outline(this.shapes[i], !isCrowded);
      const x = (this.points[2 * i] - view.left) * view.scale, y = (this.points[2 * i + 1] - view.top) * view.scale;
      const side = Math.max(pixels, 3);
      if (isCrowded) return context.fillRect(Math.round(x - side / 2), Math.round(y - side / 2), Math.ceil(side), Math.ceil(side));
      context.beginPath();
      context.arc(x, y, pixels ? 2.5 : Math.max(this.radius, 4), 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }

    outline({ rings }, withEdge) {
      const { context, view: { left, top, scale } } = this;
      context.beginPath();
      for (const ring of rings) {
        for (let i = 0; i < ring.length; i += 2) context[i ? "lineTo" : "moveTo"]((ring[i] - left) * scale, (ring[i + 1] - top) * scale);
        context.closePath();
      }
      context.fill("evenodd");
      if (withEdge) context.stroke();
    }

    hatching() {
      if (!this.pattern) {
        const tile = element("canvas", { width: 4, height: 4 }), pen = tile.getContext("2d");
        pen.fillStyle = this.layer.classes[0][1];
        pen.fillRect(0, 0, 4, 4);
        pen.fillStyle = MUTED;
        for (let i = 0; i < 4; i++) pen.fillRect(i, 3 - i, 1, 1);
        this.pattern = this.context.createPattern(tile, "repeat");
      }
      return this.pattern;
    }

    scaleBar() {
      const { context, view, width, height } = this;
      const perPixel = EQUATOR_M / view.scale / Math.cosh(2 * Math.PI * (0.5 - view.top - height / 2 / view.scale));
      const power = 10 ** Math.floor(Math.log10(130 * perPixel));
      const metres = [5, 2, 1].map((step) => step * power).find((length) => length <= 130 * perPixel);
      Object.assign(context, { fillStyle: INK, font: "12px sans-serif" });
      context.fillRect(10, height - 12, metres / perPixel, 3);
      context.fillText(metres < 1000 ? `${metres} m` : `${metres / 1000} km`, 10, height - 17);
      context.fillText("▲", width - 22, 18);
      context.fillText("N", width - 20.5, 31);
    }
  }

  window.ResultsMap = ResultsMap;
  for (const root of document.querySelectorAll(".map")) root.resultsMap = new ResultsMap(root, JSON.parse(root.firstElementChild.textContent));
})();
