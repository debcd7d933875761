// What a trace looks like in one frame, or while the chart's point is dragged.

const TURN = 2 * Math.PI;
const DENSE = 150;

export const moves = ({ meta }) => Boolean(meta.x || meta.y || meta.reveal || meta.fan);
export const ofFrame = (values, index) => (Array.isArray(values) ? values[index] : values);

// Between the two nearest of the starts that were computed ahead.
function fanned({ x, y, origin }, index, { place, centre }) {
  const [dx, dy] = [place[0] - centre[0], place[1] - centre[1]];
  return [x, y].map((values, axis) => {
    const starts = Array.isArray(values[0][0]) ? values[index] : values;
    const gap = TURN / starts.length;
    const turns = ((Math.atan2(dy, dx) + TURN) % TURN) / gap;
    const [k, share] = [Math.floor(turns), turns % 1];
    // Sines make the blend exact for whatever depends linearly on the start.
    const weight = (part) =>
      origin ? (Math.hypot(dx, dy) * Math.sin(part * gap)) / Math.sin(gap) : part;
    const [first, second] = [starts[k % starts.length], starts[(k + 1) % starts.length]];
    const [a, b] = [weight(1 - share), weight(share)];
    return first.map((value, j) =>
      value === null || second[j] === null
        ? null
        : (origin?.[axis] ?? 0) + a * value + b * second[j],
    );
  });
}

// A moment is a frame's index, the player's value there, and the dragged point if there is one.
export function inFrame(trace, { index, position, dragged }) {
  const { meta } = trace;
  let [x, y] = [meta.x?.[index] ?? trace.x ?? [], meta.y?.[index] ?? trace.y ?? []];
  if (meta.fan && dragged) [x, y] = fanned(meta.fan, index, dragged);
  if (meta.reveal && position !== undefined) {
    y = y.map((value, k) => (meta.reveal[k] <= position ? value : null));
  }
  return { x, y };
}

// Each marker costs time, so in a dense cloud those that others hide are left out.
export function visible(trace, moment, box) {
  const { x, y } = inFrame(trace, moment);
  if (trace.mode !== "markers" || y.length < DENSE) return { x, y };
  const cell = (scale, value) => Math.round((5 * scale.pixel(value)) / trace.marker.size);
  const last = new Map(y.map((_, k) => [`${cell(box.x, x[k])} ${cell(box.y, y[k])}`, k]));
  const kept = [...last.values()];
  return { x: kept.map((k) => x[k]), y: kept.map((k) => y[k]) };
}

// In pixels: the unbroken stretches of a trace, each a list of [x, y].
export function stretches(trace, moment, box) {
  const { x, y } = inFrame(trace, moment);
  const found = [[]];
  for (let k = 0; k < y.length; k++) {
    const point = [box.x.pixel(x[k]), box.y.pixel(y[k])];
    const last = found.at(-1);
    if (Number.isNaN(point[0] + point[1])) {
      if (last.length) found.push([]);
    } else if (trace.meta.kind === "stairs" && last.length) {
      last.push([point[0], last.at(-1)[1]], point);
    } else {
      last.push(point);
    }
  }
  return found.filter((stretch) => stretch.length);
}

// The part of the segment from a to b that lies within the axes, or null.
export function clipped(a, b, box) {
  let [enter, leave] = [0, 1];
  for (const [k, scale] of [box.x, box.y].entries()) {
    if (a[k] === b[k]) {
      if (!scale.holds(a[k])) return null;
      continue;
    }
    const shares = [scale.least - 0.5, scale.most + 0.5].map(
      (edge) => (edge - a[k]) / (b[k] - a[k]),
    );
    enter = Math.max(enter, Math.min(...shares));
    leave = Math.min(leave, Math.max(...shares));
  }
  const at = (share) => [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
  return enter > leave ? null : [at(enter), at(leave)];
}
