// The chart: panels, a player and a sentence. It runs in the app, in saved files and in notebooks.

import { count, element, setHtml, setPixels } from "./dom.js";
import { Playhead } from "./playhead.js";
import { saveImage } from "./image.js";
import { loadPlotly } from "./loader.js";
import { inTheme, lookOf } from "./look.js";
import { Panels } from "./panels.js";
import { button, icon, PlayerBar } from "./player.js";

const WATCH_MS = 500;
const LOOK_KEYS = ["present", "locked", "size", "compact"];
// Plotly blocks the page while it draws, so it waits for the draft to be painted, or for a rest.
const [PAINT_MS, REST_MS, REST_WHILE_MOVING_MS] = [40, 100, 700];
// Without a server, no sentence can be computed for a point that has moved.
const POINT_MOVED =
  'You have moved the point. <button type="button" class="sv-put-back" style="font: inherit">Put it back</button>';

export class Chart {
  constructor(parent) {
    parent.sketchviz = this;
    this.root = element("div", "sv-chart", parent);
    this.playhead = new Playhead(() => this.showSoon());
    this.panels = new Panels(element("div", "sv-panels", this.root), this.playhead, () =>
      this.draw(),
    );
    const bar = element("div", "sv-bar", this.root);
    this.playerBar = new PlayerBar(bar, this.playhead);
    const tools = element("div", "sv-tools", bar);
    this.more = button("more", "Show the other panels", tools, () => this.turnPage(), "");
    const save = () => saveImage(this.root, this.props, this.look);
    this.save = button(
      "image",
      "Save image",
      tools,
      save,
      `${icon("save")}<span>Save image</span>`,
    );
    const words = element("div", "sv-words", this.root);
    this.sentence = Object.assign(element("p", "sv-sentence", words), { ariaLive: "polite" });
    this.sentence.onclick = ({ target }) =>
      target.matches(".sv-put-back") && this.playhead.putBack();
    this.longest = element("div", "sv-longest", words);

    const resized = new ResizeObserver(() => requestAnimationFrame(() => this.drawIfLookChanged()));
    resized.observe(this.root);
    resized.observe(parent);
    // A change of theme, or of what stands above, raises no event that a component could hear.
    const watch = setInterval(() => {
      if (this.root.isConnected) return this.drawIfLookChanged();
      clearInterval(watch);
      resized.disconnect();
      this.playhead.forget();
      this.panels.keep(0);
    }, WATCH_MS);
  }

  // `props` have the frame to show, and `send` if there is a server to report to. A `bare` chart has
  // no sentence and no tools. `onMove` hears of every frame shown.
  update(text, props) {
    const newSpec = text !== this.text;
    const redraw = newSpec || LOOK_KEYS.some((key) => props[key] !== this.props[key]);
    if (props.name !== this.props?.name) this.panels.page = 0;
    Object.assign(this, { text, props });
    if (newSpec) this.parse(lookOf(this.root, props).dark);
    this.playhead.follow(props, this.spec.player, newSpec);
    this.root.dataset.state = props.running ? "running" : "done";
    this.root.classList.toggle("sv-outdated", Boolean(props.outdated));
    this.save.disabled = Boolean(props.outdated);
    if (redraw) this.draw();
    else this.showSoon();
  }

  parse(dark) {
    Object.assign(this, { dark, spec: inTheme(this.text, dark) });
  }

  drawIfLookChanged() {
    if (!this.look || !this.root.isConnected || this.playhead.held) return;
    if (JSON.stringify(lookOf(this.root, this.props)) !== JSON.stringify(this.look)) this.draw();
  }

  turnPage() {
    this.panels.page += 1;
    this.draw();
  }

  async draw() {
    const { present, locked, plotlyUrls } = this.props;
    const look = lookOf(this.root, this.props);
    this.look = look;
    if (!look.width) return;
    if (look.dark !== this.dark) this.parse(look.dark);
    const { panels, player, sentences } = this.spec;
    if (panels.some((panel) => panel.traces)) loadPlotly(plotlyUrls);
    this.root.classList.toggle("sv-present", Boolean(present));
    this.root.classList.toggle("sv-compact", look.compact);
    this.root.classList.toggle("sv-bare", Boolean(this.props.bare));
    this.root.classList.toggle("sv-dark", look.dark);
    this.root.style.colorScheme = look.dark ? "dark" : "light";
    setPixels(this.root, { height: look.height, fontSize: look.size, lineHeight: look.line });
    this.playerBar.set(player, locked);
    // The longest sentences lie unseen under the one shown, so that the panels keep their height.
    const longest = sentences.toSorted((a, b) => b.length - a.length).slice(0, 3);
    setHtml(this.longest, longest.map((words) => `<p>${words}</p>`).join(""));
    this.showWords();

    const last = (player?.values.length ?? 1) - 1;
    const indices = new Set([this.playhead.index, player?.start ?? 0, Math.floor(last / 2), last]);
    const moments = [...indices].map((index) => this.playhead.moment(index));
    this.panels.draw(panels, { look, player, locked }, moments);
    this.shown = moments[0];
    this.more.hidden = this.panels.pages < 2;
    this.more.textContent = `${this.panels.page + 1} of ${this.panels.pages} ›`;
    this.more.ariaLabel = `${this.more.textContent} Show the other panels`;
    count(this.root, "drafts");

    if (this.panels.plots.length) {
      await new Promise((resolve) => setTimeout(resolve, PAINT_MS));
      if (this.look === look) await this.finish();
    }
    if (this.look === look) count(this.root, "draws");
  }

  async finish() {
    if (!this.panels.plots.length) return;
    const plotly = await loadPlotly(this.props.plotlyUrls);
    await Promise.all(this.panels.plots.map((plot) => plot.finish(plotly)));
  }

  // However fast the playhead moves, draw once a screen refresh.
  showSoon() {
    this.refresh ??= requestAnimationFrame(() => {
      this.refresh = null;
      this.showWords();
      const moment = this.playhead.moment();
      if (
        !this.shown ||
        (moment.index === this.shown.index && moment.dragged === this.shown.dragged)
      )
        return;
      this.shown = moment;
      this.panels.show(moment);
      count(this.root, "frames");
      clearTimeout(this.rest);
      const moving = this.playhead.held || this.playhead.playing;
      this.rest = setTimeout(() => this.finish(), moving ? REST_WHILE_MOVING_MS : REST_MS);
    });
  }

  showWords() {
    const { index, playing, held, dragged } = this.playhead;
    const { sentences } = this.spec;
    this.playerBar.show(index, playing);
    this.props.onMove?.(index);
    // A partial result, or a point that has moved, is not what the sentence was computed for.
    const { running, partial, outdated, send } = this.props;
    const stale = Boolean(running || partial || outdated || (dragged && send));
    this.sentence.classList.toggle("sv-stale", stale);
    this.sentence.ariaBusy = String(Boolean(stale || playing || held));
    setHtml(
      this.sentence,
      dragged && !send ? POINT_MOVED : sentences[sentences.length > 1 ? index : 0],
    );
  }
}
