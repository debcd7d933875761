// The playground in Streamlit. Its state comes through relay.js, its plots through playground_feed.js.

import { element, setHtml } from "./dom.js";
import { Hand } from "./hand.js";
import { followTheme } from "./look.js";
import { Controls } from "./playground_controls.js";
import { Tile } from "./playground_tile.js";

const USUAL_NU = "0.01";
const [THEME_WATCH_MS, AT_REST_MS] = [500, 150];

class Playground {
  constructor(parent, offer) {
    this.root = element("div", "sv-playground", parent);
    this.hand = new Hand(() => this.follow());
    this.controls = new Controls(this.root, this, offer);
    const grid = element("div", "sv-tiles", this.root);
    this.tiles = Object.fromEntries(
      offer.plots.map((plot) => [plot.name, new Tile(grid, this, plot)]),
    );
    this.root.onkeydown = ({ key }) => {
      if (key === "Escape" && this.values.view !== "all") this.set({ view: "all" });
    };
    const watch = setInterval(() => {
      if (this.root.isConnected) return followTheme(this.root);
      clearInterval(watch);
      this.hand.forget();
    }, THEME_WATCH_MS);
  }

  // Every setting as a link spells it, with the changes that the server has yet to hear.
  get values() {
    return { ...this.told.values, ...this.hand.unheard?.set };
  }

  update(told) {
    const newSizes = String(told.player.values) !== String(this.hand.values);
    this.told = told;
    this.hand.follow(told, told.player, newSizes);
    this.show();
  }

  tell(news) {
    this.hand.report({ ...this.hand.unheard, ...news });
    this.show();
  }

  set(changes) {
    const typedSize = "m" in changes && { frame: undefined };
    this.tell({ set: { ...this.hand.unheard?.set, ...changes }, ...typedSize });
  }

  // A starting point by its number, or the defaults.
  start(number) {
    this.hand.stop();
    this.hand.report({ start: number });
  }

  show() {
    const { told, values, tiles } = this;
    const news = window.sketchvizPlots ?? {};
    const pending = Object.keys(this.hand.unheard?.set ?? {});
    const matters = (name, key) => key !== "view" && !told.unused[name].includes(key);
    const current = (name) =>
      news[name]?.job === told.jobs[name] &&
      !pending.some((key) => matters(name, key) && values[key] !== told.values[key]);
    followTheme(this.root);
    this.root.classList.toggle("sv-present", told.present);
    this.root.dataset.view = values.view;
    this.controls.show(values, told, news.spectrum?.sigma);
    const errors = Object.keys(told.jobs).map((name) => current(name) && news[name].error);
    setHtml(this.controls.alert, told.refusal || errors.find(Boolean) || "");
    for (const [name, tile] of Object.entries(tiles)) tile.show(news[name], told, current(name));

    if (Number(values.nu) > 0) this.lastNu = values.nu;
    const nu = Number(values.nu) > 0 ? "0" : (this.lastNu ?? USUAL_NU);
    const against = values.against === "work" ? "steps" : "work";
    this.offerOption(tiles.distortion, `Set ν = ${Number(nu)}`, { nu });
    this.offerOption(tiles.errors, `Against ${against}`, { against });
    this.follow();
  }

  offerOption({ option }, label, changes) {
    option.textContent = label;
    option.hidden = Object.keys(changes).some((key) => this.told.hidden.includes(key));
    option.onclick = () => this.set(changes);
  }

  follow() {
    this.controls.showSize(this.hand);
    for (const tile of Object.values(this.tiles)) tile.follow();
    this.finishSoon();
  }

  get busy() {
    const tiles = Object.values(this.tiles);
    const hands = [this.hand, ...tiles.map((tile) => tile.steps)];
    return tiles.some((tile) => tile.running) || hands.some((hand) => hand.held || hand.playing);
  }

  finishSoon() {
    clearTimeout(this.rest);
    this.rest = setTimeout(() => {
      for (const { chart } of Object.values(this.tiles)) chart.finish();
    }, AT_REST_MS);
  }
}

let playground = null;

function showTold() {
  const told = window.sketchvizTold; // which another page may have left
  if (playground?.root.isConnected && told?.jobs) playground.update(told);
}

window.addEventListener("sketchviz-told", showTold);
window.addEventListener("sketchviz-plot", () => playground?.told && playground.show());

export default function render({ data, parentElement }) {
  if (playground?.root.isConnected) return;
  playground = new Playground(parentElement, data);
  showTold();
}
