// Shows the SVG that drawing.py writes, and reports what the pointer and the keys do to it. It decides nothing.
const KEYS = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "Enter", " ", "Delete", "Backspace", "Escape"];

export default {
  template: `<div tabindex="-1" @pointerdown="down" @pointermove="move" @pointerup="up" @pointercancel="cancel"
    @keydown="key"></div>`,
  props: { svg: String },
  emits: ["sized", "grab", "pull", "release", "press"],
  watch: { svg: "draw" },
  mounted() {
    this.draw();
    this.observer = new ResizeObserver(() => this.$emit("sized", this.$el.clientWidth, this.$el.clientHeight));
    this.observer.observe(this.$el);
  },
  unmounted() {
    this.observer.disconnect();
  },
  methods: {
    draw() {
      const focused = this.$el.contains(document.activeElement) && (document.activeElement.dataset.key ?? this.held);
      this.$el.innerHTML = this.svg ?? "";
      if (focused) (this.$el.querySelector(`[data-key="${focused}"]`) ?? this.$el).focus({ preventScroll: true });
    },
    down(event) {
      if (event.button !== 0) return;
      event.preventDefault();
      const handle = event.target.closest(".handle");
      const { left, top } = this.$el.getBoundingClientRect();
      (handle ?? this.$el).focus({ preventScroll: true, focusVisible: false });
      this.$el.setPointerCapture(event.pointerId);
      this.held = handle?.dataset.key;
      this.start = [event.clientX, event.clientY];
      this.waiting = false;
      this.skipped = null;
      // A field that has just lost the focus sends its text first.
      this.$nextTick(() => this.$emit("grab", this.held ?? "", event.clientX - left, event.clientY - top));
    },
    moved(event) {
      return [event.clientX - this.start[0], event.clientY - this.start[1]];
    },
    // One movement is on its way at a time, so that a slow server gets the newest and no queue.
    move(event) {
      if (!this.start || !this.held) return;
      this.skipped = this.moved(event);
      if (!this.waiting) this.next();
    },
    next() {
      this.waiting = Boolean(this.start && this.skipped);
      if (this.waiting) this.$emit("pull", ...this.skipped);
      this.skipped = null;
    },
    finish(movement) {
      if (this.start) this.$emit("release", ...movement);
      this.start = null;
    },
    up(event) {
      if (this.start) this.finish(this.moved(event));
    },
    cancel() {
      this.finish([0, 0]);
    },
    key(event) {
      if (!KEYS.includes(event.key)) return;
      event.preventDefault();
      if (this.start) {
        if (event.key === "Escape") this.cancel();
        return;
      }
      this.$emit("press", event.target.dataset.key ?? "", event.key, event.shiftKey);
    },
  },
};
