// Round ticks for an axis, as many as its length has room for. Ranges of log axes are in decades.

const WITH_COMMAS = new Intl.NumberFormat("en", { maximumSignificantDigits: 8 });
const steps = (from, to, by = 1) =>
  Array.from(
    { length: Math.max(0, Math.floor(to / by + 1e-9) - Math.ceil(from / by - 1e-9) + 1) },
    (_, k) => (Math.ceil(from / by - 1e-9) + k) * by + 0,
  );

const power = (exponent) => `10<sup>${exponent}</sup>`;

function tickText(value) {
  const size = Math.abs(value);
  if (size === 0 || (size > 9.9e-4 && size < 1e5) || (size < 1e9 && size % 1000 > 1)) {
    return WITH_COMMAS.format(value);
  }
  const [lead, exponent] = value.toExponential(5).split("e").map(Number);
  return lead === 1 ? power(exponent) : `${lead}×${power(exponent)}`;
}

function evenTicks(low, high, most) {
  const decade = 10 ** Math.floor(Math.log10((high - low) / most));
  const options = [1, 2, 5, 10, 20].map((lead) => steps(low, high, lead * decade));
  const fitting = options.findIndex((values) => values.length <= most);
  return options[options[fitting].length < 2 && fitting ? fitting - 1 : fitting];
}

function tickValues({ scale, range: [low, high] }, most) {
  if (scale === "linear") return evenTicks(low, high, most);
  if (scale === "sizes") {
    const powers = steps(Math.max(0, low * Math.log2(10)), high * Math.log2(10));
    const every = Math.ceil(powers.length / most);
    if (powers.length > 1) return powers.filter((_, k) => k % every === 0).map((k) => 2 ** k);
  }
  if (high - low < 0.6) return evenTicks(10 ** low, 10 ** high, most);
  for (const leads of [
    [1, 2, 3, 5],
    [1, 2, 5],
    [1, 3],
  ]) {
    const values = steps(low - 1, high)
      .flatMap((decade) => leads.map((lead) => lead * 10 ** decade))
      .filter((value) => Math.abs(Math.log10(value) - (low + high) / 2) <= (high - low) / 2 + 1e-9);
    if (values.length <= most && high - low < 2.3) return values;
  }
  return steps(low, high, Math.ceil((high - low + 0.01) / most)).map((decade) => 10 ** decade);
}

export function ticks(axis, room) {
  const tickvals = tickValues(axis, Math.max(3, Math.min(7, Math.floor(room))));
  let ticktext = tickvals.map(tickText);
  const decades = tickvals.map((value) => Math.log10(value));
  const whole = decades.every((decade) => Math.abs(decade - Math.round(decade)) < 1e-9);
  if (whole && ticktext.some((text) => text.includes("<") || text.length > 5)) {
    ticktext = decades.map((decade) => (Math.round(decade) ? power(Math.round(decade)) : "1"));
  }
  return { tickvals, ticktext: ticktext.map((text) => text.replaceAll("-", "−")) };
}

// As SVG: the two axes of a panel, their grid and their labels.
export function axesDrawing({ x, y, xTicks, yTicks }, { size, family, ink }) {
  const raised = `<tspan dy="-0.6em" font-size="70%">$1</tspan>`;
  const label = (text, left, baseline, anchor) =>
    `<text class="sv-${anchor === "end" ? "y" : "x"}-tick" x="${left}" y="${baseline}" text-anchor="${anchor}" style="font-size:${size}px">` +
    `${text.replace(/<sup>(.*)<\/sup>/, raised)}</text>`;
  const labels = [
    ...xTicks.ticktext.map((text, k) =>
      label(text, x.pixel(xTicks.tickvals[k]), y.from + 1.15 * size, "middle"),
    ),
    ...yTicks.ticktext.map((text, k) =>
      label(text, x.from - 4, y.pixel(yTicks.tickvals[k]) + 0.35 * size, "end"),
    ),
  ];
  const crisp = (pixel) => Math.round(pixel) + 0.5;
  const grid = [
    ...xTicks.tickvals.map((value) => `M${crisp(x.pixel(value) - 0.5)},${y.from}V${y.to}`),
    ...yTicks.tickvals.map((value) => `M${x.from},${crisp(y.pixel(value) - 0.5)}H${x.to}`),
  ];
  const edges = `M${crisp(x.from - 1)},${y.to}V${crisp(y.from)}H${x.to}`;
  return `<g fill="none" stroke="grey"><path d="${grid.join("")}" opacity="0.18"/>
    <path d="${edges}" opacity="0.6"/></g>
    <g fill="${ink}" font-family="${family.replaceAll('"', "'")}">${labels.join("")}</g>`;
}
