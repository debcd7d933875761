// One of the playground's plots: a question, its computed answer, and a chart that follows m.

import { Chart } from "./chart.js";
import { element, nearestIndex, setHtml } from "./dom.js";
import { inFrame } from "./frames.js";
import { Playhead } from "./playhead.js";
import { saveImage } from "./image.js";
import { button, icon, PlayerBar } from "./player.js";

const outlined = (path) => `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${path}"/></svg>`;
const ENLARGE = outlined("M3 3h7v2.5H5.5V10H3zM21 21h-7v-2.5h4.5V14H21z");
const SHRINK = outlined("M11 11H4V8.5h4.5V4H11zM13 13h7v2.5h-4.5V20H13z");

// Plotly blocks the page while it takes over from a draft, so it waits until all four are at rest.
class PatientChart extends Chart {
  finish() {
    return this.page.busy ? null : super.finish();
  }
}

export class Tile {
  constructor(parent, page, { name, question, lesson, stepped }) {
    Object.assign(this, { page, name });
    this.root = Object.assign(element("section", "sv-tile", parent), { ariaLabel: question });
    this.root.dataset.plot = name;
    const head = element("header", "", this.root, `<h2>${question}</h2>`);
    this.option = button("option", null, head, null, "");
    if (stepped)
      this.player = button(
        "icon",
        "Play step by step",
        head,
        () => this.toggleSteps(),
        icon("play"),
      );
    const save = () => {
      const notes = `${this.sentence.innerHTML} ${this.notes.innerHTML}`;
      const about = { name: `playground-${name}`, title: question, notes };
      saveImage(this.chart.root, about, this.chart.look);
    };
    button("icon sv-save", "Save image", head, save, icon("save"));
    const enlarge = () => page.set({ view: page.values.view === name ? "all" : name });
    this.enlarge = button("icon", "Fill the screen", head, enlarge, ENLARGE);

    const line = element("div", "sv-answer-line", this.root);
    const words = element("p", "", line);
    // It lies unseen under the sentence shown, so that the plot keeps its height as m moves.
    this.longest = element("p", "sv-longest-finding", line);
    this.sentence = Object.assign(element("span", "sv-finding", words), { ariaLive: "polite" });
    words.append(" ");
    const why = Object.assign(element("a", "", words, "Why?"), { href: lesson });
    why.ariaLabel = `Why? The lesson on: ${question}`;
    why.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault(); // loading a page anew would lose the upload and the pins
      page.tell({ go: lesson });
    };

    this.chart = Object.assign(new PatientChart(element("div", "sv-frame", this.root)), { page });
    this.chart.panels.playhead = page.playhead; // so that its handle moves the page's one m
    this.notes = element("p", "sv-note", this.root);
    this.steps = new Playhead(() => this.reveal());
    this.stepBar = new PlayerBar(element("div", "sv-bar sv-steps", this.root), this.steps);
  }

  // `news` is the latest that the server has sent of this plot.
  show(news, { present, plotlyUrls, hidden }, current) {
    const alone = this.page.values.view === this.name;
    this.root.classList.toggle("sv-alone", alone);
    this.enlarge.ariaPressed = alone;
    setHtml(this.enlarge, alone ? SHRINK : ENLARGE);
    this.current = current && !news?.error;
    this.running = !current || news.running;
    const asked = [news?.session, news?.serial, alone, present, hidden].join();
    if (news?.spec && asked !== this.asked) {
      this.asked = asked;
      if (news.spec !== this.chart.text && this.stepping) this.toggleSteps();
      const size = present ? (alone ? 20 : 16) : alone ? 16 : 13;
      const locked = news.running || hidden.includes("m");
      const frame = news.sizes.indexOf(this.nearestSize(news.sizes));
      setHtml(this.longest, `${news.longest} Why?`);
      const props = { name: this.name, frame, fill: true, bare: true, compact: false };
      this.chart.update(news.spec, { ...props, size, present, locked, plotlyUrls });
      setHtml(this.notes, news.notes);
    }
    this.follow();
  }

  nearestSize(sizes) {
    const { values, index } = this.page.playhead;
    return sizes[nearestIndex(sizes, (size) => Math.abs(size - values[index]))];
  }

  // Show the page's m. Until that frame has come, the nearest is shown, faded.
  follow() {
    const { chart, page } = this;
    const { values, index, held, playing } = page.playhead;
    const frame = chart.playhead.values.indexOf(this.nearestSize(chart.playhead.values));
    const fresh = this.current && chart.playhead.values[frame] === values[index];
    this.root.dataset.state = fresh ? (this.running ? "partial" : "done") : "stale";
    if (!chart.spec) return;
    chart.playhead.seek(frame);
    this.sentence.ariaBusy = Boolean(held || playing || !fresh);
    setHtml(this.sentence, chart.spec.sentences[frame]);
  }

  get curves() {
    return this.chart.spec?.panels[0].traces.filter(({ meta }) => meta.kind && !meta.pinned) ?? [];
  }

  toggleSteps() {
    const moment = { index: this.chart.playhead.index };
    const places = this.curves.flatMap((trace) => inFrame(trace, moment).x);
    const values = [...new Set(places.filter(Number.isFinite))].sort((a, b) => a - b);
    const label = this.name === "errors" && this.page.values.against === "work" ? "Work" : "Step";
    const captions = values.map((value) => `${label} ${Number(value.toPrecision(3))}`);
    this.stepping = !this.stepping && values.length > 1;
    this.player.ariaPressed = this.stepping;
    const player = this.stepping ? { label, values, captions, spoken: captions } : null;
    this.steps.forget();
    this.steps.follow({ frame: 0 }, player, true);
    this.stepBar.set(player, false);
    if (player) this.steps.toggle();
    this.reveal();
  }

  // The chart's player is m, so points are withheld here by making them due at no m.
  reveal() {
    const { index, playing, values } = this.steps;
    const moment = this.chart.playhead.moment();
    const limit = this.stepping && index < values.length - 1 ? values[index] : Infinity;
    for (const trace of this.curves) {
      const { x } = inFrame(trace, { index: moment.index });
      trace.meta.reveal = x.map((place) => (place > limit ? Infinity : 0));
    }
    this.stepBar.show(index, playing);
    this.chart.panels.show(moment);
    this.page.finishSoon();
  }
}
