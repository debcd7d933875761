// SVG drawn beside Plotly's: rules, arrowheads, the marks of curves that leave, and legend keys.

import { clipped } from "./frames.js";

const MOST_LEAVING = 12;
// Corners that lie in turn at `outer` and `inner` from the centre.
const star = (points, outer, inner, turn = 0) =>
  Array.from({ length: 2 * points }, (_, k) => {
    const [radius, angle] = [k % 2 ? inner : outer, (Math.PI * k) / points + turn];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
const turned = (shape, angle) => {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return shape.map(([x, y]) => [x * cos - y * sin, x * sin + y * cos]);
};
const corners = (text) => text.split(" ").map((corner) => corner.split(",").map(Number));
const QUARTER = Math.PI / 2;
const TRIANGLE = corners("0,-1 1.15,0.5 -1.15,0.5");
const BOWTIE = corners("-1,-1 1,1 1,-1 -1,1");
const CROSS = [0, 1, 2, 3].flatMap((k) =>
  turned(corners("-0.4,-1.2 0.4,-1.2 0.4,-0.4"), k * QUARTER),
);
// Plotly's symbols, for a radius of 1.
const SHAPES = {
  circle: star(6, 1.02, 1.02),
  square: corners("-1,-1 1,-1 1,1 -1,1"),
  diamond: star(2, 1.3, 1.3),
  "triangle-up": TRIANGLE,
  "triangle-right": turned(TRIANGLE, QUARTER),
  "triangle-down": turned(TRIANGLE, 2 * QUARTER),
  "triangle-left": turned(TRIANGLE, 3 * QUARTER),
  star: star(5, 1.4, 0.53),
  hexagram: star(6, 1.32, 0.76),
  pentagon: star(5, 1, 0.81),
  "star-diamond": star(4, 1.4, 0.71),
  cross: CROSS,
  x: turned(CROSS, QUARTER / 2),
  "line-ew": corners("-1.4,0 1.4,0"),
  "line-ns": corners("0,-1.4 0,1.4"),
  bowtie: BOWTIE,
  hourglass: turned(BOWTIE, QUARTER),
};

export function markerPath(points, { symbol, color }, size) {
  const [name, open] = symbol.split(/-(?=open)/);
  const shape = SHAPES[name] ?? SHAPES.circle;
  const edges = shape.map((corner, k) =>
    corner.map((value, axis) => (((value - (shape[k - 1]?.[axis] ?? 0)) * size) / 2).toFixed(2)),
  );
  const outline = `m${edges.join(" ")}z`;
  return `<path d="${points.map((point) => `M${point}${outline}`).join("")}"
    ${open ? `fill="none" stroke` : "fill"}="${color}"/>`;
}

export function swatch({ meta, mode, line, marker, fillcolor, opacity = 1 }) {
  let drawn = fillcolor ? `<path d="M-10-5h20v10h-20z" fill="${fillcolor}"/>` : "";
  if (!fillcolor && mode.includes("lines")) {
    const dashes = { dash: "6 3", dot: "2 3" }[line.dash] ?? "none";
    drawn += `<path d="M-11 0h22" stroke="${meta.colour}" stroke-width="${line.width}"
      stroke-dasharray="${dashes}"/>`;
  }
  if (mode.includes("markers")) drawn += markerPath([[0, 0]], marker, 8.5);
  return `<svg class="sv-swatch" viewBox="-11 -6 22 12" opacity="${opacity}"
    aria-hidden="true">${drawn}</svg>`;
}

function head([x, y], [dx, dy], colour, size, className) {
  const angle = (Math.atan2(dy, dx) * 180) / Math.PI;
  return `<path class="${className}" d="M1 0l-11 5.5 2.5-5.5-2.5-5.5z" fill="${colour}"
    transform="translate(${x} ${y}) rotate(${angle}) scale(${size})"/>`;
}

export function ruleLine({ colour, handle, lit, opacity = 1 }, [[x1, y1], [x2, y2]], weight) {
  const [width, dashes] = handle || lit ? [2, "none"] : [1.5, "2 4"];
  return `<path class="sv-rule" d="M${x1} ${y1}L${x2} ${y2}" stroke="${colour}" opacity="${opacity}"
    stroke-width="${width * weight}" stroke-dasharray="${dashes}"/>`;
}

// Pairs of a place on the frame and the direction in which the curve passes it.
function exits(lines, joined, box) {
  const inside = ([x, y]) => box.x.holds(x) && box.y.holds(y);
  const towards = (from, to) => [from, [to[0] - from[0], to[1] - from[1]]];
  const beyond = (point) => towards([box.x.within(point[0]), box.y.within(point[1])], point);
  return lines.flatMap((line) => {
    if (!joined) return line.filter((point) => !inside(point)).map(beyond);
    if (!line.some(inside)) return [beyond(line[0])];
    return line.slice(1).flatMap((point, k) => {
      if (inside(point) === inside(line[k])) return [];
      const [from, to] = inside(point) ? [point, line[k]] : [line[k], point];
      // Coming in from the side is no news: the axis simply starts there.
      if (from === point && box.y.holds(to[1])) return [];
      return [towards(clipped(from, to, box)?.[1] ?? from, to)];
    });
  });
}

export function curveMarks({ meta, mode, opacity = 1 }, lines, box, weight) {
  if (["band", "contour", "histogram"].includes(meta.kind) || meta.pinned) return "";
  const leaving = exits(lines, mode.includes("lines"), box);
  const every = Math.ceil(leaving.length / MOST_LEAVING);
  const marks = leaving
    .filter((_, k) => k % every === 0)
    .map(([place, way]) => head(place, way, meta.colour, weight, "sv-leaving"));
  for (const line of meta.kind === "arrow" ? lines : []) {
    const [[x0, y0], [x, y]] = [line.at(-2) ?? line[0], line.at(-1)];
    const size = Math.min(1.15 * weight, Math.hypot(x - line[0][0], y - line[0][1]) / 12);
    if (box.x.holds(x) && box.y.holds(y)) {
      marks.push(head([x, y], [x - x0, y - y0], meta.colour, size, "sv-arrowhead"));
    }
  }
  return marks.length ? `<g opacity="${opacity}">${marks.join("")}</g>` : "";
}
