// Draws a buckling mode as strips on a canvas, from the far ones to the near ones. It needs no graphics card.
const MAX_STRETCH = 8; // A member longer than this many times its section's size is drawn shortened.
const COLOURS = [[208, 220, 233], [240, 226, 170], [245, 190, 80], [232, 130, 30], [200, 62, 30]];
const HOME = { turn: 0.72, tilt: 0.55, zoom: 1 };
const PERIOD = 2400; // Of the animation, in milliseconds.
const FEW_STRIPS = 12;

const floats = (text) => new Float32Array(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);

function colour(share, light) {
  const place = Math.min(share, 0.999) * (COLOURS.length - 1);
  const k = Math.floor(place);
  const mixed = COLOURS[k].map((value, c) => Math.round(light * (value + (place - k) * (COLOURS[k + 1][c] - value))));
  return `rgb(${mixed})`;
}

// Cuts each of a few wide strips into narrow ones, whose colours can then vary across a web.
function narrowed(stations, before, after, ends) {
  if (ends.length > 2 * FEW_STRIPS) return [before, after, ends];
  const rows = [before, after].flatMap((yz) => [[...yz.subarray(0, yz.length / 2)], [...yz.subarray(yz.length / 2)]]);
  const cut = [];
  for (let e = 0; e < ends.length; e += 2) {
    const [i, j] = [ends[e] * stations, ends[e + 1] * stations];
    const parts = Math.abs(rows[1][j] - rows[1][i]) > Math.abs(rows[0][j] - rows[0][i]) ? 6 : 1;
    cut.push(ends[e]);
    for (let k = 1; k < parts; k++) {
      const node = rows[0].length / stations;
      cut.push(node, node);
      for (const row of rows) {
        for (let s = 0; s < stations; s++) row.push(row[i + s] + (k / parts) * (row[j + s] - row[i + s]));
      }
    }
    cut.push(ends[e + 1]);
  }
  return [Float32Array.from(rows[0].concat(rows[1])), Float32Array.from(rows[2].concat(rows[3])), cut];
}

// The points before and after, as [x, y, z] about the middle, and the four corners of each face.
function meshOf(shape) {
  const [x, ...given] = [shape.x, shape.before, shape.after, shape.ends].map(floats);
  const stations = x.length;
  const [before, after, ends] = narrowed(stations, ...given);
  const count = before.length / 2;
  const range = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const [y0, y1] = range(before.subarray(0, count));
  const [z0, z1] = range(before.subarray(count));
  const size = Math.max(y1 - y0, z1 - z0);
  const length = Math.min(x[stations - 1], MAX_STRETCH * size);
  const points = (yz) =>
    Array.from({ length: count }, (_, p) => [
      (x[p % stations] / x[stations - 1] - 0.5) * length,
      yz[p] - (y0 + y1) / 2,
      yz[count + p] - (z0 + z1) / 2,
    ]);
  const moves = Array.from({ length: count }, (_, p) =>
    Math.hypot(after[p] - before[p], after[count + p] - before[count + p]),
  );
  const largest = range(moves)[1] || 1;
  const faces = [];
  const strips = new Map();
  for (let e = 0; e < ends.length; e += 2) {
    const [i, j] = [ends[e] * stations, ends[e + 1] * stations];
    for (const node of [i, j]) strips.set(node, (strips.get(node) ?? 0) + 1);
    for (let s = 0; s + 1 < stations; s++) {
      const [run, rise] = [0, count].map((axis) => Math.abs(before[axis + j + s] - before[axis + i + s]));
      if (run + rise < 1e-6) continue;
      const share = (moves[i + s] + moves[j + s + 1]) / (2 * largest);
      // Level strips are lighter than upright ones, which tells flanges from webs.
      faces.push({ corners: [i + s, i + s + 1, j + s + 1, j + s], share, light: 0.84 + (0.18 * run) / (run + rise) });
    }
  }
  const tips = new Set([...strips].filter(([, number]) => number === 1).map(([node]) => node));
  return { before: points(before), after: points(after), faces, tips, stations, size, length };
}

export default {
  template: `<canvas tabindex="0" role="img" aria-label="Buckled shape. Drag it, or use the arrow keys, to turn it."
    @pointerdown="$el.setPointerCapture($event.pointerId)" @pointermove="drag" @wheel.prevent="wheel" @dblclick="home"
    @keydown="key"></canvas>`,
  props: { shape: Object, playing: Boolean },
  watch: {
    "shape.after": "load",
    playing() {
      this.since = performance.now();
      this.request();
    },
  },
  mounted() {
    this.view = { ...HOME };
    this.since = performance.now();
    this.load();
    this.observer = new ResizeObserver(this.request);
    this.observer.observe(this.$el);
  },
  unmounted() {
    this.observer.disconnect();
    cancelAnimationFrame(this.frame);
  },
  methods: {
    load() {
      this.mesh = this.shape ? meshOf(this.shape) : null;
      this.request();
    },
    request() {
      cancelAnimationFrame(this.frame);
      this.frame = requestAnimationFrame(this.draw);
    },
    turnBy(right, down, zoom = 1) {
      this.view.turn += right;
      this.view.tilt = Math.max(-1.57, Math.min(1.57, this.view.tilt + down));
      this.view.zoom = Math.max(0.5, Math.min(8, this.view.zoom * zoom));
      this.request();
    },
    drag(event) {
      if (event.buttons & 1) this.turnBy(event.movementX / 150, event.movementY / 150);
    },
    wheel(event) {
      this.turnBy(0, 0, Math.exp(-event.deltaY / 600));
    },
    home() {
      this.view = { ...HOME };
      this.request();
    },
    key(event) {
      const steps = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] };
      const step = { ...steps, "+": [0, 0, 1.2], "-": [0, 0, 1 / 1.2] }[event.key];
      if (!step || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.turnBy(...step);
    },
    // The function that gives a point's pixel, and its distance from the viewer.
    projection(width, height) {
      const { size, length } = this.mesh;
      const { turn, tilt, zoom } = this.view;
      const [c, s, cosTilt, sinTilt] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
      const wide = length * Math.cos(HOME.turn) + 2.2 * size;
      const tall = length * Math.sin(HOME.turn) * Math.sin(HOME.tilt) + 1.25 * size;
      const scale = zoom * Math.min(width / wide, height / tall);
      return ([x, y, z]) => {
        const away = x * s + y * c;
        const up = z * cosTilt + away * sinTilt;
        return [width / 2 + scale * (x * c - y * s), height / 2 - scale * up, away * cosTilt - z * sinTilt];
      };
    },
    draw(now) {
      const canvas = this.$el;
      const [width, height] = [canvas.clientWidth, canvas.clientHeight];
      canvas.width = width * devicePixelRatio;
      canvas.height = height * devicePixelRatio;
      if (!this.mesh || !width) return;
      const pen = canvas.getContext("2d");
      pen.scale(devicePixelRatio, devicePixelRatio);
      const { before, after, faces, tips, stations, length } = this.mesh;
      const grown = this.playing ? (1 + Math.cos((2 * Math.PI * (now - this.since)) / PERIOD)) / 2 : 1;
      const project = this.projection(width, height);
      const pixels = before.map((point, p) => project(point.map((value, k) => value + grown * (after[p][k] - value))));
      const trace = (points) => {
        pen.beginPath();
        for (const [x, y] of points) pen.lineTo(x, y);
      };

      pen.strokeStyle = "#9aa8b6";
      pen.lineWidth = 0.7;
      pen.setLineDash([4, 3]);
      for (const tip of tips) {
        trace(before.slice(tip, tip + stations).map(project));
        pen.stroke();
      }
      pen.setLineDash([]);

      const distance = ({ corners }) => pixels[corners[0]][2] + pixels[corners[2]][2];
      for (const { corners, share, light } of faces.sort((a, b) => distance(b) - distance(a))) {
        const [a, b, c, d] = corners.map((p) => pixels[p]);
        pen.fillStyle = pen.strokeStyle = colour(grown * share, light);
        trace([a, b, c, d, a]);
        pen.fill();
        pen.stroke();
        const station = corners[0] % stations;
        const edges = [
          tips.has(corners[0] - station) && [a, b],
          tips.has(corners[3] - station) && [d, c],
          station === 0 && [a, d],
          station === stations - 2 && [b, c],
        ];
        pen.strokeStyle = "#22384d";
        for (const edge of edges.filter(Boolean)) {
          trace(edge);
          pen.stroke();
        }
      }

      pen.fillStyle = "#5b6b7b";
      pen.font = "12px Roboto, sans-serif";
      const [start, middle] = [-length / 2, 0].map((x) => project([x, 0, 0]));
      const across = pixels.filter((_, p) => p % stations === 0).map(([x]) => x);
      pen.textAlign = start[0] < middle[0] ? "right" : "left";
      pen.fillText("x = 0", start[0] < middle[0] ? Math.min(...across) - 8 : Math.max(...across) + 8, start[1]);
      if (this.playing) this.request();
    },
  },
};
