// Small helpers for the page.

export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
export const prefers = (query) => window.matchMedia(query).matches;

// `html` is always markup that Python has escaped.
export function element(tag, className, parent, html = "") {
  const made = Object.assign(document.createElement(tag), { className, innerHTML: html });
  parent?.append(made);
  return made;
}

export function setHtml(target, html) {
  if (target.shownHtml === html) return;
  target.shownHtml = html;
  target.innerHTML = html;
}

export function setPixels(target, lengths) {
  for (const [name, length] of Object.entries(lengths)) target.style[name] = `${length}px`;
}

export function count(target, name) {
  target.dataset[name] = Number(target.dataset[name] ?? 0) + 1;
}

const ruler = document.createElement("canvas").getContext("2d");

// Measured on a canvas, which costs no layout.
export function textWidth(html, font) {
  ruler.font = font;
  const width = (part) =>
    ruler.measureText(part.replace(/<.*?>/g, "").replace(/&.+?;/g, "x")).width;
  const small = html.match(/<su[bp]>.*?<\/su[bp]>/g) ?? [];
  return width(html) - 0.25 * width(small.join(""));
}

export function nearestIndex(items, distance, preferred = 0) {
  let [best, least] = [preferred, Infinity];
  items.forEach((item, k) => {
    const far = distance(item) + 1e-12 * Math.abs(k - preferred);
    if (far < least) [best, least] = [k, far];
  });
  return best;
}
