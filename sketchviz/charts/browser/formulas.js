// Formulas are MathML, which the browser sets with a maths font.

const SMALLEST_SHARE = 0.6;

// A scene holds one entry for all its frames, or one for each.
export const inStep = (entries, frame) => entries[entries.length > 1 ? frame : 0];

// Most systems have such a font. The others fetch one, once the first figure is drawn.
export function loadMathsFont(url) {
  if (window.sketchvizMathsFont) return;
  const own = ["STIX Two Math", "STIXTwoMath-Regular", "Cambria Math"];
  const sources = [...own.map((name) => `local("${name}")`), `url("${url}")`];
  window.sketchvizMathsFont = new FontFace("sv-maths", sources.join(), { display: "swap" });
  document.fonts.add(window.sketchvizMathsFont);
  // In most body fonts a nu cannot be told from a v.
  const forNu = { display: "swap", unicodeRange: "U+3BD" };
  const borrowNu = () => document.fonts.add(new FontFace("sv-nu", sources.join(), forNu));
  const refit = () => document.querySelectorAll(".sv-maths").forEach(refitFormula);
  window.sketchvizMathsFont
    .load()
    .then(borrowNu)
    .then(refit, () => {});
  window.addEventListener("resize", refit);
}

export function refitFormula(box) {
  box.style.removeProperty("--share");
  const share = Math.min(
    box.clientWidth / box.scrollWidth,
    box.matches(".sv-board") ? box.clientHeight / box.scrollHeight : 1,
  );
  if (share < 1) box.style.setProperty("--share", Math.max(SMALLEST_SHARE, 0.98 * share));
}

// Shrinks a formula that is too wide for its box.
export function fitFormula(box) {
  if (box.fittedHtml === box.shownHtml && box.fittedWidth === box.clientWidth) return;
  refitFormula(box);
  Object.assign(box, { fittedHtml: box.shownHtml, fittedWidth: box.clientWidth });
}
