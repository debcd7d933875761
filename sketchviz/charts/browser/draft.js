// A panel's curves as plain SVG, in Plotly's likeness. They stand in until Plotly has loaded or
// caught up: it takes several screen refreshes over what this draws in one.

import { stretches, visible } from "./frames.js";
import { markerPath } from "./marks.js";

const through = (points) => (points.length ? `M${points.join("L")}` : "");

// Plotly shows a few of a curve's markers, and staggers them from one such curve to the next.
function marked(points, { maxdisplayed }, earlier) {
  if (!maxdisplayed) return points;
  const every = Math.ceil(points.length / maxdisplayed);
  const first = Math.round((earlier * every) / 3 + (Math.floor(earlier / 3) * every) / 7.1);
  return points.filter((_, k) => (k + first) % every === 0);
}

export function draft({ traces }, moment, box, weight) {
  let [below, sparse] = [[], 0];
  const curves = traces.map((trace) => {
    const { mode, line, marker, fill, fillcolor, opacity = 1, meta } = trace;
    if (!mode) return "";
    const parts = stretches({ ...visible(trace, moment, box), meta: { kind: meta.kind } }, {}, box);
    const points = parts.flat();
    let drawn = "";
    if (fill && points.length) {
      const floor = [points[0], points.at(-1)].map(([x]) => [x, box.y.pixel(0)]);
      const outline = [...points, ...(fill === "tonexty" ? below : floor).toReversed()];
      drawn += `<path d="${through(outline)}z" fill="${fillcolor}"/>`;
    }
    below = points;
    if (mode.includes("lines")) {
      const width = line.width * weight ** 2;
      const dashes = { dash: 3, dot: 1 }[line.dash] * Math.max(width, 3) || "none";
      drawn += `<path d="${parts.map(through).join("")}" stroke="${meta.colour}"
        stroke-width="${width}" stroke-dasharray="${dashes}"/>`;
    }
    if (mode.includes("markers")) {
      const inside = points.filter(([x, y]) => box.x.holds(x) && box.y.holds(y));
      drawn += markerPath(marked(inside, marker, sparse), marker, marker.size * weight);
      sparse += marker.maxdisplayed ? 1 : 0;
    }
    return `<g opacity="${opacity}">${drawn}</g>`;
  });
  const [left, top] = [box.x.least, box.y.least];
  const [width, height] = [box.x.most - left, box.y.most - top];
  return `<svg class="sv-draft" x="${left}" y="${top}" width="${width}" height="${height}"
    viewBox="${left} ${top} ${width} ${height}" fill="none"
    stroke-miterlimit="2">${curves.join("")}</svg>`;
}
