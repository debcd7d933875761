// A step's card: where it stands in the lesson, its words and formula, and the ways onward.

import { element, setHtml } from "./dom.js";
import { fitFormula, inStep } from "./formulas.js";

const NEEDS_PYTHON =
  "This part computes as you go, so it needs Python. Get the sketchviz project from your " +
  "lecturer. In its folder, run <code>pip install .</code> and then <code>sketchviz</code>.";

export class Card {
  constructor(parent, guide) {
    this.guide = guide;
    this.root = element("section", "sv-step", parent);
    this.body = Object.assign(element("div", "sv-card", this.root), { tabIndex: -1 });
    this.lesson = element("p", "sv-lesson", this.body);
    this.dots = Object.assign(element("nav", "sv-dots", this.body), { ariaLabel: "Steps" });
    this.heading = element("h1", "sv-heading", this.body);
    this.words = element("div", "sv-prose", this.body);
    this.formula = element("div", "sv-maths", this.body);
    this.questionBox = element("div", "sv-question", this.body);
    this.recall = element("p", "sv-recall", this.body);
    this.playground = this.link("sv-playground-link", this.body);
    this.invitation = element("div", "sv-invitation", this.body);
    this.notice = Object.assign(element("p", "sv-notice", this.body), { role: "status" });
    this.spoken = Object.assign(element("div", "sv-spoken", this.root), { ariaLive: "polite" });

    const foot = element("div", "sv-foot", this.root);
    const mover = (className, by) =>
      Object.assign(element("button", className, foot, "Back"), { onclick: () => guide.move(by) });
    this.back = mover("sv-previous", -1);
    this.explore = this.link("sv-explore", foot);
    this.explore.textContent = "Explore";
    this.next = mover("sv-next", 1);
  }

  get scrolls() {
    return this.body.scrollHeight > this.body.clientHeight + 1;
  }

  link(className, parent) {
    const made = element("a", className, parent);
    made.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.visit(...made.leadsTo);
    };
    return made;
  }

  visit(page, query) {
    if (this.guide.host.link(page, query)) return this.guide.host.go(page, query);
    setHtml(this.notice, NEEDS_PYTHON);
    this.notice.scrollIntoView({ block: "nearest" });
  }

  point(link, page, query) {
    Object.assign(link, { leadsTo: [page, query], href: this.guide.host.link(page, query) ?? "#" });
  }

  showStep() {
    const { outline, number, count, step } = this.guide;
    Object.assign(this.root.dataset, { step: number, steps: count });
    this.lesson.textContent = outline.title;
    setHtml(this.heading, outline.headings[number - 1]);
    for (const part of [this.words, this.formula, this.notice]) setHtml(part, "");
    setHtml(this.recall, step?.recall ?? "");
    this.showDots();
    this.back.disabled = number === 1 && !outline.previous;
    this.next.disabled = number === count && !outline.next;
    const opening = number === 1 && !outline.previous;
    this.next.textContent = opening ? "Start the course" : number < count ? "Next" : "Next lesson";
    this.back.hidden = opening;
    this.explore.hidden = !step;
    this.playground.hidden = !step?.playground;
    if (step?.playground) {
      const what = opening ? "Or ask your own question" : "Try this problem";
      this.playground.textContent = `${what} in the playground →`;
      this.point(this.playground, "playground", step.playground);
    }
    this.showInvitation(opening);
    this.body.scrollTop = 0;
  }

  // Under --classroom, the course's first step tells the room how to join.
  showInvitation(wanted) {
    const { room, qrCode } = this.guide.host;
    this.invitation.replaceChildren();
    if (!(wanted && room)) return;
    Object.assign(element("img", "", this.invitation), { src: qrCode, alt: "QR code to join by" });
    const words = element("p", "", this.invitation, "Join at ");
    element("b", "", words).textContent = room.address;
    words.append(` ${room.warning}`);
  }

  showDots() {
    const { outline, number, count } = this.guide;
    while (this.dots.children.length > count) this.dots.lastChild.remove();
    for (let k = 1; k <= count; k++) {
      const dot = this.dots.children[k - 1] ?? element("button", "", this.dots);
      const title = element("p", "", null, outline.headings[k - 1]).textContent;
      Object.assign(dot, { title, ariaLabel: `Step ${k}: ${title}` });
      Object.assign(dot, { className: k <= number ? "sv-reached" : "" });
      dot.ariaCurrent = k === number ? "step" : null;
      dot.onclick = () => this.guide.show(k);
    }
  }

  showFrame(scene, frame) {
    setHtml(this.words, inStep(scene.words, frame));
    setHtml(this.formula, inStep(scene.formula, frame));
    fitFormula(this.formula);
    const { query, swept } = scene.explore;
    const position = scene.chart.player?.values[frame];
    const place = new URLSearchParams(query);
    if (swept && position !== undefined) place.set(swept, position);
    if (this.guide.present) place.set("present", 1);
    this.point(this.explore, this.guide.outline.name, place.toString());
  }

  // The card itself is no live region: its numbers change with every frame.
  announce() {
    const { number, count } = this.guide;
    const parts = [
      this.heading,
      this.words,
      this.formula,
      this.questionBox.firstChild,
      this.recall,
    ];
    const said = parts.map((part) => part?.innerHTML ?? "").join(" ");
    this.spoken.innerHTML = `Step ${number} of ${count}. ${said}`;
  }
}
