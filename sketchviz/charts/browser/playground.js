// The playground in Streamlit. Its state comes through relay.js, its plots through playground_feed.js.

import { element, setHtml } from "./dom.js";
import { Playhead } from "./playhead.js";
import { followTheme } from "./look.js";
import { Controls } from "./playground_controls.js";
import { Tile } from "./playground_tile.js";

const USUAL_NU = "0.01";
const [THEME_WATCH_MS, AT_REST_MS] = [500, 150];

class Playground {
  constructor(parent, offer) {
    this.root = element("div", "sv-playground", parent);
    this.playhead = new Playhead(() => this.follow());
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
      this.playhead.forget();
    }, THEME_WATCH_MS);
  }

  // Every setting as a link spells it, with the changes that the server has yet to acknowledge.
  get values() {
    return { ...this.props.values, ...this.playhead.unacknowledged?.set };
  }

  update(props) {
    const newSizes = String(props.player.values) !== String(this.playhead.values);
    this.props = props;
    this.playhead.follow(props, props.player, newSizes);
    this.show();
  }

  tell(news) {
    this.playhead.report({ ...this.playhead.unacknowledged, ...news });
    this.show();
  }

  set(changes) {
    const typedSize = "m" in changes && { frame: undefined };
    this.tell({ set: { ...this.playhead.unacknowledged?.set, ...changes }, ...typedSize });
  }

  // A starting point by its number, or the defaults.
  start(number) {
    this.playhead.stop();
    this.playhead.report({ start: number });
  }

  show() {
    const { props, values, tiles } = this;
    const news = window.sketchvizPlots ?? {};
    const pending = Object.keys(this.playhead.unacknowledged?.set ?? {});
    const matters = (name, key) => key !== "view" && !props.unused[name].includes(key);
    const current = (name) =>
      news[name]?.job === props.jobs[name] &&
      !pending.some((key) => matters(name, key) && values[key] !== props.values[key]);
    followTheme(this.root);
    this.root.classList.toggle("sv-present", props.present);
    this.root.dataset.view = values.view;
    this.controls.show(values, props, news.spectrum?.sigma);
    const errors = Object.keys(props.jobs).map((name) => current(name) && news[name].error);
    setHtml(this.controls.alert, props.refusal || errors.find(Boolean) || "");
    for (const [name, tile] of Object.entries(tiles)) tile.show(news[name], props, current(name));

    if (Number(values.nu) > 0) this.lastNu = values.nu;
    const nu = Number(values.nu) > 0 ? "0" : (this.lastNu ?? USUAL_NU);
    const against = values.against === "work" ? "steps" : "work";
    this.offerOption(tiles.distortion, `Set ν = ${Number(nu)}`, { nu });
    this.offerOption(tiles.errors, `Against ${against}`, { against });
    this.follow();
  }

  offerOption({ option }, label, changes) {
    option.textContent = label;
    option.hidden = Object.keys(changes).some((key) => this.props.hidden.includes(key));
    option.onclick = () => this.set(changes);
  }

  follow() {
    this.controls.showSize(this.playhead);
    for (const tile of Object.values(this.tiles)) tile.follow();
    this.finishSoon();
  }

  get busy() {
    const tiles = Object.values(this.tiles);
    const playheads = [this.playhead, ...tiles.map((tile) => tile.steps)];
    return (
      tiles.some((tile) => tile.running) ||
      playheads.some((playhead) => playhead.held || playhead.playing)
    );
  }

  finishSoon() {
    clearTimeout(this.rest);
    this.rest = setTimeout(() => {
      for (const { chart } of Object.values(this.tiles)) chart.finish();
    }, AT_REST_MS);
  }
}

let playground = null;

function showProps() {
  const props = window.sketchvizProps; // which another page may have left
  if (playground?.root.isConnected && props?.jobs) playground.update(props);
}

window.addEventListener("sketchviz-props", showProps);
window.addEventListener("sketchviz-plot", () => playground?.props && playground.show());

export default function render({ data, parentElement }) {
  if (playground?.root.isConnected) return;
  playground = new Playground(parentElement, data);
  showProps();
}
