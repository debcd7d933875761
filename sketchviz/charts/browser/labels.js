// Find each label a place that no line and no other label crosses.

import { clamp } from "./dom.js";
import { clipped } from "./frames.js";

const CELL = 3;
const APART = 7;
const [LINE, LABEL] = [1, 40];
const SIDES = [
  [1, 0],
  [-1, -1],
  [-1, 1],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, 0],
];

// A coarse map of the ink within the axes.
export class Room {
  constructor(box) {
    this.box = box;
    this.columns = Math.ceil(box.width / CELL) + 1;
    this.ink = new Uint8Array(this.columns * (Math.ceil(box.height / CELL) + 1));
  }

  eachCell({ left, top, width, height }, visit) {
    const [first, last] = [left, left + width].map((x) =>
      clamp(Math.floor(x / CELL), 0, this.columns - 1),
    );
    for (let row = Math.floor(top / CELL); row <= (top + height) / CELL; row++) {
      for (let column = first; column <= last; column++) visit(row * this.columns + column);
    }
  }

  fill(area, ink = LABEL) {
    this.eachCell(area, (cell) => {
      this.ink[cell] = Math.max(ink, this.ink[cell]);
    });
  }

  dot([x, y], radius, ink = LINE) {
    this.fill({ left: x - radius, top: y - radius, width: 2 * radius, height: 2 * radius }, ink);
  }

  knob(place, radius) {
    this.dot(place, radius, LABEL);
  }

  // Returns points along what can be seen of the line.
  line(points, inked = true) {
    const seen = [];
    points.forEach((point, k) => {
      const [a, b] = clipped(points[Math.max(0, k - 1)], point, this.box) ?? [];
      if (!a) return;
      const parts = Math.max(1, Math.ceil(Math.hypot(b[0] - a[0], b[1] - a[1]) / CELL));
      for (let part = 1; part <= parts; part++) {
        const [x, y] = [
          a[0] + ((b[0] - a[0]) * part) / parts,
          a[1] + ((b[1] - a[1]) * part) / parts,
        ];
        if (inked) this.ink[Math.floor(y / CELL) * this.columns + Math.floor(x / CELL)] ||= LINE;
        seen.push([x, y]);
      }
    });
    return seen;
  }

  // The best of the places round `anchors`, which come in order of preference. `before` is the
  // choice in the last frame, kept while it is free so that a label does not flit about.
  place({ width, height }, anchors, { sides = SIDES, gap = 5, before } = {}) {
    const { x: across, y: up } = this.box;
    const options = anchors.length * sides.length;
    let best = null;
    for (let turn = before < options ? -1 : 0; turn < options && best?.cost !== 0; turn++) {
      const choice = turn < 0 ? before : turn;
      const [[x, y], [h, v]] = [
        anchors[Math.floor(choice / sides.length)],
        sides[choice % sides.length],
      ];
      const wanted = [x + h * gap + ((h - 1) * width) / 2, y + v * gap + ((v - 1) * height) / 2];
      const left = Math.max(across.least + 2, Math.min(wanted[0], across.most + 8 - width));
      const top = clamp(wanted[1], up.least - 6, up.most - height - 1);
      const area = { left, top, width, height };
      let cost = left + width > this.box.width ? 1000 : 0;
      this.eachCell(area, (cell) => {
        cost += this.ink[cell] ?? 0;
      });
      if (!best || cost < best.cost) best = { ...area, cost, choice };
    }
    return best;
  }
}

// From the end of a curve back along it.
export function alongCurve(seen) {
  const shares =
    seen.length > 1 ? [1, 0.93, 0.85, 0.77, 0.68, 0.58, 0.48, 0.38, 0.28, 0.18, 0.08] : [1];
  return seen.length ? shares.map((share) => seen[Math.round(share * (seen.length - 1))]) : [];
}

// A label beside two curves at once names neither.
export const apartFrom = (anchors, others) =>
  anchors.filter(([x, y]) => !others.some(([a, b]) => (a - x) ** 2 + (b - y) ** 2 < APART ** 2));

// From where its author wants a rule's label, outwards.
export function alongRule({ axis, along, side }, [from, to]) {
  const shares = Array.from({ length: 13 }, (_, k) => k / 12);
  shares.sort((a, b) => Math.abs(a - along) - Math.abs(b - along));
  const anchors = [along, ...shares].map((share) =>
    from.map((start, k) => start + share * (to[k] - start)),
  );
  const way = side === "after" ? 1 : -1;
  return {
    anchors,
    sides:
      axis === "x"
        ? [
            [way, 0],
            [-way, 0],
          ]
        : [
            [0, -way],
            [0, way],
          ],
  };
}
