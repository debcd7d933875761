// A panel's axes, lines and markers as plain SVG. They stand in while Plotly is on its way.

import { stretches } from "./frames.js";

export function draft({ traces }, moment, box) {
  const { x, y } = box;
  const [width, height] = [x.most - x.least, y.most - y.least];
  const path = (steps, colour, thickness) =>
    `<path d="${steps}" stroke="${colour}" stroke-width="${thickness}"/>`;
  const curves = traces.flatMap((trace) => {
    if (!trace.mode) return [];
    const parts = stretches(trace, moment, box);
    const line = parts.map((points) => `M${points.join("L")}`).join("");
    const dots = parts.flatMap((points) => points.map((point) => `M${point}h0`)).join("");
    return [
      trace.mode.includes("lines")
        ? path(line, trace.meta.colour, trace.line.width)
        : path(dots, trace.meta.colour, trace.marker.size),
    ];
  });
  return (
    `<svg class="sv-draft" x="${x.least}" y="${y.least}" width="${width}" height="${height}" ` +
    `viewBox="${x.least} ${y.least} ${width} ${height}" fill="none" stroke-linecap="round">` +
    `${path(`M${x.least},${y.least}V${y.most}H${x.most}`, "grey", 1)}${curves.join("")}</svg>`
  );
}
