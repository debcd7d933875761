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

export function geometry(panel, width, height, foot, look) {
  const margin = { t: Math.ceil(look.size * 0.7), b: foot, r: look.size + 2 };
  const yTicks = ticks(panel.y, (height - foot) / (2.5 * look.size));
  const widest = (texts) => Math.max(0, ...texts.map((text) => textWidth(text, look.font)));
  const tickWidth = Math.max(widest(yTicks.ticktext), 1.6 * look.size) + 9;
  const side = tickWidth + look.line * linesOf(panel.y.title, height, look);
  margin.l = Math.ceil(side);
  if (panel.colourBar) margin.r += 4.6 * look.size;
  if (panel.equal) {
    const span = ({ range }) => range[1] - range[0];
    const [across, up] = [width - margin.l - margin.r, height - margin.t - margin.b];
    const unit = Math.min(across / span(panel.x), up / span(panel.y));
    const [spareX, spareY] = [across - unit * span(panel.x), up - unit * span(panel.y)];
    margin.l += spareX / 2;
    margin.r += spareX / 2;
    margin.t += spareY / 2;
    margin.b += spareY / 2;
  }
  for (const edge of "lrtb") margin[edge] = Math.round(margin[edge]);
  const across = width - margin.l - margin.r;
  const xTickWidth = Math.max(widest(ticks(panel.x, 7).ticktext) + look.size, 3 * look.size);
  const x = new Scale(panel.x, margin.l, width - margin.r);
  const y = new Scale(panel.y, height - margin.b, margin.t);
  const xTicks = ticks(panel.x, across / xTickWidth);
  return { width, height, margin, side, tickWidth, x, y, xTicks, yTicks };
}
