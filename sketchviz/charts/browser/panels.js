// Lay the panels out: side by side, four plots in two rows, or on a narrow screen two at a time.

import { element, setHtml } from "./dom.js";
import { moves } from "./frames.js";
import { Gallery } from "./gallery.js";
import { Plot } from "./plot.js";
import { summary } from "./summary.js";

const STACKED = 2;
const LEAST_STACKED_HEIGHT = 150;

// First a plane that moves, then what can be dragged, then what answers to it, then the widest.
function importance({ point, rules = [], traces = [], pictures = [], width, equal }) {
  const draggable =
    point || [...rules, ...traces.map(({ meta }) => meta)].some(({ handle }) => handle);
  const moving = traces.some(moves) || pictures.some(({ frames }) => frames.length > 1);
  return (equal && moving ? 1000 : 0) + (draggable ? 1000 : moving ? 100 : 0) + width;
}

export class Panels {
  constructor(root, playhead, redraw) {
    Object.assign(this, { root, playhead, redraw, slots: [], page: 0, pages: 1 });
  }

  get plots() {
    return this.slots.map(({ view }) => view).filter((view) => view instanceof Plot);
  }

  // `moments` begin with the one to show; the others are those at which labels must fit too.
  draw(all, setting, moments) {
    const { compact } = setting.look;
    // A plane shrinks in both directions, so it cannot share the height.
    const roomy = this.root.clientHeight >= STACKED * LEAST_STACKED_HEIGHT;
    const stacked = roomy && !all.some(({ equal }) => equal) ? STACKED : 1;
    const each = compact ? stacked : Math.max(1, all.length);
    this.pages = Math.max(1, Math.ceil(all.length / each));
    this.page %= this.pages;
    this.root.classList.toggle("sv-paged", this.pages > 1);
    const onPage = all
      .toSorted((a, b) => importance(b) - importance(a))
      .splice(this.page * each, each);
    const panels = all.filter((panel) => onPage.includes(panel));
    this.keep(panels.length);
    for (const [k, panel] of panels.entries()) this.fill(k, panel, setting);

    const twoRows = panels.length === 4 && this.plots.length === 4;
    this.root.classList.toggle("sv-two-rows", twoRows);
    const row = twoRows ? panels.slice(0, 2) : panels;
    const shares = row.map(({ width }) => `minmax(0, ${100 * width}fr)`);
    this.root.style.gridTemplateColumns = compact ? "" : shares.join(" ");
    // In a stack, pictures take no more height than they can use.
    const height = ({ view, title }) => {
      if (view instanceof Plot) return "minmax(0, 1fr)";
      const above = title.offsetHeight + 2;
      const most = this.root.clientHeight / panels.length - above - 1;
      return `${view.fitted(this.root.clientWidth, most).needed + above}px`;
    };
    this.root.style.gridTemplateRows = compact ? this.slots.map(height).join(" ") : "";

    const feet = this.plots.map((plot) => plot.foot());
    const foot = (plot) => (compact ? plot.foot() : Math.max(...feet));
    for (const plot of this.plots) plot.chooseLabels(foot(plot), moments);
    for (const plot of this.plots) plot.writeLegend();
    for (const { view } of this.slots) view.measure(view instanceof Plot && foot(view));
    for (const { view } of this.slots) view.draw(moments[0]);
    this.describe(moments[0]);
  }

  fill(k, panel, setting) {
    const Kind = panel.pictures ? Gallery : Plot;
    if (!(this.slots[k]?.view instanceof Kind)) {
      const root = Object.assign(element("div", "sv-panel"), { role: "figure" });
      const title = element("div", "sv-title", root);
      this.slots[k]?.view.remove();
      if (this.slots[k]) this.slots[k].root.replaceWith(root);
      else this.root.append(root);
      this.slots[k] = { root, title, view: new Kind(root, this.playhead, this.redraw) };
    }
    const { title, view } = this.slots[k];
    setHtml(title, panel.title);
    view.set(panel, setting);
  }

  keep(wanted) {
    for (const { root, view } of this.slots.splice(wanted)) {
      view.remove();
      root.remove();
    }
  }

  show(moment) {
    for (const { view } of this.slots) view.show(moment);
    this.describe(moment);
  }

  describe(moment) {
    for (const { root, view } of this.slots) root.ariaLabel = summary(view.panel, moment);
  }
}
