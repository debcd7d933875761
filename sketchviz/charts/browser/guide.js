// A guided lesson: one step at a time, each a card beside a figure. The app and the site both run it.

import { Card } from "./card.js";
import { clamp, element } from "./dom.js";
import { followTheme } from "./look.js";
import { Question } from "./question.js";
import { ShareDialog } from "./share.js";
import { StepFigure } from "./step_figure.js";

const THEME_WATCH_MS = 500;
const PAGE_KEYS = { PageDown: 1, PageUp: -1 };
const SIDE_KEYS = { ArrowRight: 1, ArrowLeft: -1 };
const SCROLL_KEYS = { ArrowDown: 1, ArrowUp: -1 };
const REVEAL_KEYS = [".", "b"]; // what a clicker's third button sends

// `host` is the app or the site. It has `link(page, query)`, an address or null if there is none;
// `go(page, query)`; `need(step)`, called while a step's figure is missing; `embed(theme)`, the
// query of a frame; `plotlyUrls`; `fontUrl`; `recordedOn`; and in a classroom `room` and `qrCode`.
export class Guide {
  constructor(parent, host) {
    this.host = host;
    this.root = element("div", "sv-guide", parent);
    this.card = new Card(this.root, this);
    this.figure = new StepFigure(this.root, host, (frame) => this.showFrame(frame));
    this.question = new Question(this.card.questionBox, () => this.showScene());
    const share = new ShareDialog(this.root, this);
    this.newDraw = this.figure.tool("New draw", () => this.showScene(this.draw + 1));
    this.projector = this.figure.tool("Projector", () => {
      this.projector.blur(); // or it would stay in sight
      this.setPresent(!this.present);
    });
    this.figure.tool("Share", () => share.open()).classList.add("sv-share-button");

    const onKey = (event) => this.root.isConnected && this.press(event);
    // Captured, so that a clicker still works after a handle has taken the focus.
    window.addEventListener("keydown", onKey, true);
    const watch = setInterval(() => {
      if (this.root.isConnected) return followTheme(this.root);
      clearInterval(watch);
      window.removeEventListener("keydown", onKey, true);
    }, THEME_WATCH_MS);
  }

  // `query` may have `step`, `present` and `card`.
  open(outline, query) {
    Object.assign(this, { outline, steps: {}, error: "", extra: new URLSearchParams(query) });
    this.present = this.extra.get("present") === "1";
    this.root.classList.toggle("sv-no-card", this.extra.get("card") === "0");
    this.root.classList.toggle("sv-framed", this.extra.has("embed"));
    followTheme(this.root);
    const asked = this.extra.get("step");
    this.show(asked === "last" ? Infinity : Number.parseInt(asked, 10) || 1, Boolean(asked));
  }

  // Steps arrive as they are computed or fetched.
  add({ steps, parts }) {
    const waiting = !this.step;
    for (const [number, step] of Object.entries(steps)) this.steps[number] ??= { ...step, parts };
    if (waiting && this.step) this.show(this.number, false);
  }

  // Until they arrive again, with another photograph.
  forget(numbers) {
    for (const number of numbers) delete this.steps[number];
    if (!this.step) this.show(this.number, false);
  }

  fail(message) {
    this.error = message;
    if (!this.step) this.show(this.number, false);
  }

  get step() {
    return this.steps[this.number];
  }

  get count() {
    return this.outline.headings.length;
  }

  query(changes = {}) {
    const query = new URLSearchParams({ v: this.outline.version, step: this.number });
    if (this.present) query.set("present", 1);
    for (const key of ["card", "theme", "embed", "embed_options"])
      for (const value of this.extra.getAll(key)) query.append(key, value);
    for (const [key, value] of Object.entries(changes)) {
      if (value === null) query.delete(key);
      else query.set(key, value);
    }
    return query.toString();
  }

  show(number, inAddress = true) {
    this.number = clamp(number, 1, this.count);
    this.root.classList.toggle("sv-projector", this.present);
    this.projector.textContent = this.present ? "Leave projector mode" : "Projector";
    if (inAddress) history.replaceState(history.state, "", `?${this.query()}`);
    this.scene = null;
    this.card.showStep();
    this.onStep?.();
    const { name, headings } = this.outline;
    this.question.set(this.step?.question, `${name}: ${headings[this.number - 1]}`);
    this.newDraw.hidden = !(this.step?.before.length > 1);
    if (this.step) {
      this.showScene(0);
      this.card.announce();
    } else {
      this.figure.wait(this.error);
      this.host.need(this.number);
    }
  }

  showScene(draw = this.draw) {
    const { before, after, parts } = this.step;
    const redrawn = this.scene && draw !== this.draw;
    const answered = this.question.answered;
    this.draw = draw % before.length;
    this.scene = (answered && after.length ? after : before)[this.draw];
    this.question.judge(this.scene);
    const name = `${this.outline.name}-${this.number}${answered && after.length ? "-after" : ""}`;
    const answer = this.question.placed;
    this.figure.show(this.scene, parts, { name, answer, redrawn, present: this.present });
  }

  showFrame(frame) {
    if (!this.scene) return;
    this.card.showFrame(this.scene, frame);
    this.question.showFrame(this.scene, frame, this.figure.remark);
  }

  move(by) {
    const neighbour = by > 0 ? this.outline.next : this.outline.previous;
    if (this.number + by >= 1 && this.number + by <= this.count) this.show(this.number + by);
    else if (neighbour) this.host.go(neighbour.name, this.query({ step: by > 0 ? 1 : "last" }));
  }

  setPresent(present) {
    this.present = present;
    this.show(this.number);
  }

  press(event) {
    const { key, target } = event;
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (modified || target.closest?.("dialog, [role=dialog], [role=menu], textarea")) return;
    const inControl = target.closest?.("input, select, [role=slider]");
    const typing = target.matches?.("input[type=text]");
    const arrow = SIDE_KEYS[key] ?? (this.card.scrolls ? 0 : SCROLL_KEYS[key]);
    const by = PAGE_KEYS[key] ?? (inControl ? 0 : arrow);
    if (by) this.move(by);
    else if (key === "Escape" && this.present) this.setPresent(false);
    else if (REVEAL_KEYS.includes(key) && this.present && !typing) this.question.reveal();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
