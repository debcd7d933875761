// SVG drawn beside Plotly's: rules, arrowheads, the marks of curves that leave, and legend keys.

import { clipped } from "./frames.js";

const MOST_LEAVING = 12;
const star = (points, inner, turn = 0) =>
  Array.from({ length: 2 * points }, (_, k) => {
    const [radius, angle] = [k % 2 ? inner : 5.5, (Math.PI * k) / points + turn];
    return `${radius * Math.sin(angle)},${-radius * Math.cos(angle)}`;
  }).join(" ");
const SHAPES = {
  circle: star(8, 5.5),
  square: "-4,-4 4,-4 4,4 -4,4",
  diamond: star(2, 5.5),
  "triangle-up": star(3, 2.75),
  "triangle-down": star(3, 2.75, Math.PI),
  "triangle-left": star(3, 2.75, -Math.PI / 2),
  "triangle-right": star(3, 2.75, Math.PI / 2),
  star: star(5, 2.2),
  hexagram: star(6, 3.2),
  pentagon: star(5, 4.45),
  "star-diamond": star(4, 2.4),
  cross: star(4, 1.6),
  x: star(4, 1.6, Math.PI / 4),
  "line-ew": "-5,0 5,0",
  "line-ns": "0,-5 0,5",
  bowtie: "-5,-4 5,4 5,-4 -5,4",
  hourglass: "-4,-5 4,5 -4,5 4,-5",
};

export function swatch({ meta, mode, line, marker, fillcolor, opacity = 1 }) {
  let drawn = fillcolor ? `<path d="M-10-5h20v10h-20z" fill="${fillcolor}"/>` : "";
  if (!fillcolor && mode.includes("lines")) {
    const dashes = { dash: "6 3", dot: "2 3" }[line.dash] ?? "none";
    drawn += `<path d="M-11 0h22" stroke="${meta.colour}" stroke-width="${line.width}"
      stroke-dasharray="${dashes}"/>`;
  }
  if (mode.includes("markers")) {
    const [shape, open] = marker.symbol.split(/-(?=open)/);
    drawn += `<polygon points="${SHAPES[shape] ?? SHAPES.circle}" transform="scale(0.8)"
      stroke="${meta.colour}" fill="${open ? "none" : meta.colour}"/>`;
  }
  return `<svg class="sv-swatch" viewBox="-11 -6 22 12" opacity="${opacity}"
    aria-hidden="true">${drawn}</svg>`;
}

function head([x, y], [dx, dy], colour, size, className) {
  const angle = (Math.atan2(dy, dx) * 180) / Math.PI;
  return `<path class="${className}" d="M1 0l-11 5.5 2.5-5.5-2.5-5.5z" fill="${colour}"
    transform="translate(${x} ${y}) rotate(${angle}) scale(${size})"/>`;
}

export function ruleLine({ colour, handle }, [[x1, y1], [x2, y2]], weight) {
  const [width, dashes] = handle ? [2, "none"] : [1.5, "2 4"];
  return `<path class="sv-rule" d="M${x1} ${y1}L${x2} ${y2}" stroke="${colour}"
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

export function curveMarks({ meta, mode }, lines, box, weight) {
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
  return marks.join("");
}
