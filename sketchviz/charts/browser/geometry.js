// Where a panel's axes lie, in pixels. Margins are settled here, so Plotly draws once.

import { clamp, textWidth } from "./dom.js";
import { ticks } from "./ticks.js";

const FAR = 1e5;

export class Scale {
  constructor({ scale, range }, from, to) {
    Object.assign(this, { log: scale !== "linear", range, from, to });
    [this.least, this.most] = [Math.min(from, to), Math.max(from, to)];
  }

  pixel(value) {
    if (value === null || value === undefined) return NaN;
    const [low, high] = this.range;
    const share = ((this.log ? Math.log10(Math.max(value, 0)) : value) - low) / (high - low);
    return this.from + clamp(share, -FAR, FAR) * (this.to - this.from);
  }

  value(pixel) {
    const [low, high] = this.range;
    const value = low + ((pixel - this.from) / (this.to - this.from)) * (high - low);
    return this.log ? 10 ** value : value;
  }

  holds(pixel) {
    return pixel >= this.least - 0.5 && pixel <= this.most + 0.5;
  }

  within(pixel) {
    return clamp(pixel, this.least, this.most);
  }
}

const linesOf = (title, room, look) =>
  title ? Math.min(3, Math.ceil((1.06 * textWidth(title, look.font)) / room)) : 0;

// The height under the axes. Panels in a row all take the largest, and so share a baseline.
export function footHeight(panel, width, look) {
  return look.line * (1 + linesOf(panel.x.title, width, look)) + 6;
}

// A plane shows more than its limits ask in one direction, so that it fills its panel.
function widened(axis, length, unit) {
  const middle = (axis.range[0] + axis.range[1]) / 2;
  return { ...axis, range: [middle - length / unit / 2, middle + length / unit / 2] };
}

export function geometry(panel, width, height, foot, look) {
  const widest = ({ ticktext }) =>
    Math.max(0, ...ticktext.map((text) => textWidth(text, look.font)));
  const margin = {
    t: Math.ceil(look.size * 0.7),
    b: foot,
    r: Math.ceil(Math.max(look.size, widest(ticks(panel.x, 7)) / 2)) + 1,
  };
  if (panel.colourBar) margin.r += Math.round(4.6 * look.size);
  const up = height - margin.t - margin.b;
  const yTicksOf = (axis) => ticks(axis, up / (2.5 * look.size));
  const tickWidth = Math.max(widest(yTicksOf(panel.y)), 1.6 * look.size) + 10;
  const side = Math.ceil(tickWidth + look.line * linesOf(panel.y.title, height, look));
  margin.l = side;
  const across = width - margin.l - margin.r;
  let { x, y } = panel;
  if (panel.equal) {
    const span = ({ range }) => range[1] - range[0];
    const unit = Math.min(across / span(x), up / span(y));
    [x, y] = [widened(x, across, unit), widened(y, up, unit)];
  }
  const xTickWidth = Math.max(widest(ticks(x, 7)) + look.size, 3 * look.size);
  return {
    width,
    height,
    margin,
    side,
    tickWidth,
    x: new Scale(x, margin.l, width - margin.r),
    y: new Scale(y, height - margin.b, margin.t),
    xTicks: ticks(x, across / xTickWidth),
    yTicks: yTicksOf(y),
  };
}
