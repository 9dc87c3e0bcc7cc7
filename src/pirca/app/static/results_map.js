// Holds the reports' own map, and keeps its view when the results change.
export default {
  template: "<div></div>",
  props: { data: String, chosen: String },
  mounted() {
    this.draw();
  },
  watch: {
    data() {
      this.draw();
    },
    chosen() {
      this.mark();
    },
  },
  methods: {
    mark() {
      const place = this.map?.data.ids.indexOf(this.chosen) ?? -1;
      if (place >= 0 && !this.map.chosen.includes(place)) Object.assign(this.map, { chosen: [place] }).redraw();
    },
    draw() {
      const root = Object.assign(document.createElement("div"), { className: "map" });
      this.$el.replaceChildren(...(this.data ? [root] : []));
      const options = { earlier: this.map, onChoose: (id) => this.$emit("choose", id) };
      if (this.data) this.map = new ResultsMap(root, JSON.parse(this.data), options);
      this.mark();
    },
  },
};
