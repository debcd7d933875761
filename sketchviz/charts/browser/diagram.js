// S·A = SA, or A·S = AS for a sketch of the columns, drawn to scale.

const THINNEST = 2;
const grouped = (value) => value.toLocaleString("en");

// Each block is a name, its rows and columns, and a class for its colour.
function blocksOf(kind, [n, d, m]) {
  const A = ["A", n, d, "sv-block-a"];
  return kind === "rows"
    ? [["S", m, n, "sv-block-s"], A, ["SA", m, d, "sv-block-product"]]
    : [A, ["S", d, m, "sv-block-s"], ["AS", n, m, "sv-block-product"]];
}

// `shapes` has [n, d, m] for every frame, since all of them must fit at one scale.
export function diagramDrawing(kind, shapes, shape, { width, height, size }) {
  const all = shapes.map((each) => blocksOf(kind, each));
  const most = (k, side) => Math.max(...all.map((blocks) => blocks[k][side]));
  const [gap, foot] = [1.6 * size, 1.5 * size];
  const caption = (name, rows, columns) => `${name}: ${grouped(rows)} × ${grouped(columns)}`;
  const captionWidth = (k) => 0.5 * size * caption(all[0][k][0], most(k, 1), most(k, 2)).length;
  const slots = (scale) => [0, 1, 2].map((k) => Math.max(scale * most(k, 2), captionWidth(k)));
  const total = (scale) => slots(scale).reduce((sum, slot) => sum + slot, 2 * gap);
  let scale = (height - foot) / Math.max(most(0, 1), most(1, 1));
  for (let k = 0; k < 80 && total(scale) > width; k++) scale *= 0.95;
  const tallest = scale * Math.max(most(0, 1), most(1, 1));

  const number = (value) =>
    `<tspan${value === shape[2] ? ' class="sv-block-m"' : ""}>${grouped(value)}</tspan>`;
  let left = 0;
  const drawn = blocksOf(kind, shape).map(([name, rows, columns, className], k) => {
    const [across, down] = [columns, rows].map((side) => Math.max(THINNEST, scale * side));
    const middle = left + slots(scale)[k] / 2;
    left += slots(scale)[k] + gap;
    return `<rect class="${className}" x="${middle - across / 2}" y="${(tallest - down) / 2}"
      width="${across}" height="${down}"/>
      <text x="${middle}" y="${tallest + 1.2 * size}"><tspan font-style="italic">${name}</tspan>: ${number(rows)} × ${number(columns)}</text>
      <text x="${left - gap / 2}" y="${tallest / 2 + 0.45 * size}" font-size="150%">${["·", "=", ""][k]}</text>`;
  });
  const said = blocksOf(kind, shape).map((block) => caption(...block));
  return `<svg role="img" aria-label="${said.join("; ")}" width="${total(scale)}"
    height="${tallest + foot}" font-size="${size}">${drawn.join("")}</svg>`;
}
