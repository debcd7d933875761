// The exported site: the guide, with a file for each page and each step.

import { element } from "./dom.js";
import { loadMathsFont } from "./formulas.js";
import { Guide } from "./guide.js";
import { followTheme } from "./look.js";

const FONT_URL = "assets/maths.ttf";
const PREFETCH_MS = 200; // so that the first figure is painted before the rest is asked for

function startGuide({ outline, app, recordedOn }, query) {
  const link = (page, wanted) => {
    const needsPython = !new URLSearchParams(wanted).has("step");
    if (!needsPython) return `${page === "start" ? "index" : page}.html?${wanted}`;
    return app && `${app}${page === "start" ? "" : page}?${wanted}`;
  };
  const asked = new Set();
  const need = (number) => {
    if (asked.has(number)) return;
    asked.add(number);
    const script = element("script", "", document.head);
    script.onerror = () => {
      asked.delete(number);
      if (number === guide.number) guide.fail("This figure did not load. Reload to try again.");
    };
    script.src = `steps/${outline.name}-${number}.js`;
  };
  const guide = new Guide(document.querySelector("main"), {
    link,
    need,
    recordedOn,
    go: (page, wanted) => location.assign(link(page, wanted)),
    embed: (theme) => ({ embed: true, theme }),
    plotlyUrls: { plain: "assets/plotly.min.js" },
    fontUrl: FONT_URL,
  });
  window.sketchviz.add = (steps) => {
    guide.add(steps);
    setTimeout(() => outline.headings.map((_, k) => need(k + 1)), PREFETCH_MS);
  };
  guide.open(outline, query);
  if (guide.outline.previous) return;
  // The app offers this on its first lesson.
  guide.figure.tool("Your photograph", () => guide.card.visit("start", `v=${outline.version}`));
}

window.sketchviz = {
  start(about) {
    const query = new URLSearchParams(location.search);
    document.documentElement.dataset.theme = query.get("theme") ?? "";
    if (about.outline) return startGuide(about, query);
    followTheme(document.querySelector(".sv-topics"));
    loadMathsFont(FONT_URL);
  },
};
