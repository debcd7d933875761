// What is written over a plot in one frame: its rules, marks and labels.

import { textWidth } from "./dom.js";
import { ofFrame, stretches } from "./frames.js";
import { alongCurve, alongRule, apartFrom, Room } from "./labels.js";
import { curveMarks, ruleLine, swatch } from "./marks.js";

const MOST_END_LABELS = 6;
const KNOB = 13;
const CURVES = ["measured", "line", "stairs", "theory", "arrow"];

export const namedTraces = (panel) =>
  panel.traces.filter(
    ({ meta }, k, all) =>
      meta.label && all.findIndex((other) => other.meta.label === meta.label) === k,
  );

export function ruleEnds(rule, index, { x, y }) {
  const at = (rule.axis === "x" ? x : y).pixel(ofFrame(rule.at, index));
  return rule.axis === "x"
    ? [
        [at, y.from],
        [at, y.to],
      ]
    : [
        [x.from, at],
        [x.to, at],
      ];
}

// The traces that may carry their name beside them.
export function labelCandidates(panel) {
  const lone = (trace) => (trace.meta.y?.[0] ?? trace.y ?? []).length === 1;
  const curves = namedTraces(panel).filter(
    (trace) => CURVES.includes(trace.meta.kind) || lone(trace),
  );
  return curves.length > MOST_END_LABELS ? [] : curves;
}

// `choices` remembers where each label stood, from frame to frame.
export function annotate({ panel, box, look, moment, labelled, knobs, choices = new Map() }) {
  const room = new Room(box);
  const [labels, seen] = [[], new Map()];
  let marks = "";
  for (const trace of panel.traces.filter(({ meta }) => meta.kind)) {
    const lines = stretches(trace, moment, box);
    marks += curveMarks(trace, lines, box, look.weight);
    if (["band", "contour"].includes(trace.meta.kind)) continue;
    const joined = trace.mode.includes("lines");
    const parts = joined ? lines : lines.flat().map((point) => [point]);
    seen.set(
      trace,
      parts.flatMap((part) => room.line(part)),
    );
    if (trace.mode.includes("markers") && (!joined || lines.flat().length <= 40)) {
      for (const point of lines.flat()) room.dot(point, (trace.marker.size * look.weight) / 2 - 1);
    }
  }
  const rules = panel.rules
    .map((rule) => [rule, ruleEnds(rule, moment.index, box)])
    .filter(([, [[x, y]]]) => box.x.holds(x) && box.y.holds(y));
  for (const [rule, ends] of rules) {
    marks += ruleLine(rule, ends, look.weight);
    room.line(ends);
  }
  for (const knob of knobs) room.knob(knob, KNOB);

  const write = (owner, { label, colour }, anchors, options, key = "") => {
    const width = textWidth(label, look.bold) + (key ? 1.8 * look.size : 0) + 2;
    const size = { width, height: look.line };
    const place = room.place(size, anchors, { ...options, before: choices.get(owner) });
    if (!place) return;
    room.fill(place);
    choices.set(owner, place.choice);
    labels.push({
      ...place,
      crowded: place.cost > 0 || options.unclear,
      owner,
      colour,
      html: key + label,
    });
  };
  if (panel.point?.label) write(panel.point, panel.point, [knobs.at(-1)], { gap: KNOB + 5 });
  for (const [rule, ends] of rules.filter(([{ label }]) => label)) {
    const { anchors, sides } = alongRule(rule, ends);
    write(rule, { ...rule, label: ofFrame(rule.labels, moment.index) ?? rule.label }, anchors, {
      sides,
      gap: 4,
    });
  }
  for (const trace of labelled) {
    const named = namedTraces(panel).filter((other) => other !== trace);
    // The key of pinned curves has no kind, and is no twin.
    const twins = named.filter(({ meta }) => meta.kind && meta.colour === trace.meta.colour);
    const key = twins.some((twin) => swatch(twin) !== swatch(trace)) ? swatch(trace) : "";
    const rivals = named.filter((other) => !twins.includes(other) && other.mode.includes("lines"));
    const all = alongCurve(seen.get(trace) ?? []);
    const clear = apartFrom(
      all,
      rivals.flatMap((rival) => seen.get(rival) ?? []),
    );
    const gap = trace.meta.handle
      ? KNOB + 5
      : (trace.mode.includes("markers") ? 8 : 5) * look.weight;
    write(trace, trace.meta, clear.length ? clear : all, { gap, unclear: !clear.length }, key);
  }
  return { marks, labels };
}
