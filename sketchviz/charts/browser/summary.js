// A panel in words, as it stands at a moment, for those who cannot see it.

import { inFrame, ofFrame } from "./frames.js";

const parser = document.createElement("template");

export function spokenText(html) {
  parser.innerHTML = html.replaceAll("<sub>", "_").replaceAll("<sup>", "^");
  return parser.content.textContent;
}

function rounded(value) {
  const size = Math.abs(value);
  if (size && (size < 1e-3 || size >= 1e5)) return value.toExponential(1).replace(/e\+?/, "×10^");
  return String(size >= 10 ? Math.round(value) : Number(value.toPrecision(2)));
}

const pair = (place) => `(${place.map(rounded).join(", ")})`;

function traceWords(trace, moment) {
  const { name, meta } = trace;
  if (trace.z)
    return `Colour shows ${name}, from ${rounded(trace.zmin)} to ${rounded(trace.zmax)}.`;
  const { x, y } = inFrame(trace, moment);
  const points = y.map((value, k) => [x[k], value]).filter((point) => point.every(Number.isFinite));
  if (!points.length || ["band", "contour"].includes(meta.kind)) return "";
  const along = ([a, b]) => `${rounded(b)} at ${rounded(a)}`;
  if (points.length === 1) return `${name}: ${along(points[0])}.`;
  if (meta.kind === "histogram" || meta.kind === "points") {
    points.sort((a, b) => a[1] - b[1]);
    if (meta.kind === "histogram") return `${name}: highest near ${rounded(points.at(-1)[0])}.`;
    return `${name}: ${points.length} marked, from ${rounded(points[0][1])} to ${rounded(points.at(-1)[1])}.`;
  }
  const end = ["path", "arrow"].includes(meta.kind) ? pair : along;
  return `${name}: from ${end(points[0])} to ${end(points.at(-1))}.`;
}

function pictureWords({ name, columns, rows, colour, caption }, index) {
  const kind = `a ${colour ? "colour" : "grey"} picture`;
  const said = [`${name}: ${kind} of ${columns} by ${rows} pixels`, ofFrame(caption, index)];
  return `${said.filter(Boolean).join(", ")}.`;
}

export function summary({ title, pictures, x, y, traces, rules, point }, moment) {
  const ruleWords = ({ label, at }) => {
    const place = ofFrame(at, moment.index);
    return Number.isFinite(place) && `A line marks ${label || "a value"} at ${rounded(place)}.`;
  };
  const parts = pictures?.map((picture) => pictureWords(picture, moment.index)) ?? [
    `${y.title} against ${x.title}.`,
    ...traces.map((trace) => traceWords(trace, moment)),
    ...rules.map(ruleWords),
    point && `${point.label} is at ${pair(moment.dragged?.place ?? point.place)}.`,
  ];
  return spokenText([title && `${title}.`, ...parts].filter(Boolean).join(" "));
}
