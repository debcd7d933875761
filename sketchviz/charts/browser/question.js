// A step's question: a number to work out, or a prediction. Answers are kept in the browser.

import { element, setHtml } from "./dom.js";
import { fitFormula, inStep } from "./formulas.js";

const ANSWERS_KEY = "sketchviz.answers";
const NOT_A_NUMBER = "Type one number, such as 800, 0.25, 1/4 or 1e-3.";
let answersInMemory = {}; // storage may be closed, as in a frame on another site

function keptAnswers() {
  try {
    return { ...JSON.parse(localStorage.getItem(ANSWERS_KEY)), ...answersInMemory };
  } catch {
    return answersInMemory;
  }
}

function keepAnswer(key, answer) {
  answersInMemory = { ...answersInMemory, [key]: answer };
  try {
    localStorage.setItem(ANSWERS_KEY, JSON.stringify(keptAnswers()));
  } catch {}
}

// A comma groups thousands in 1,024 and is a decimal mark in 0,25. NaN if it is not one number.
export function typedNumber(text) {
  const plain = (part) => {
    const digits = part.trim().replace("−", "-");
    const grouped = /^-?[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?$/.test(digits);
    const spelled = grouped ? digits.replace(/[, ]/g, "") : digits.replace(",", ".");
    return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(spelled) ? Number(spelled) : NaN;
  };
  const [top, bottom = "1", ...more] = text.replace(/%\s*$/, "/100").split("/");
  const value = plain(top) / plain(bottom);
  return more.length || !Number.isFinite(value) ? NaN : value;
}

export class Question {
  constructor(root, changed) {
    Object.assign(this, { root, changed });
  }

  get answered() {
    return this.given !== null || this.revealed;
  }

  // Where the figure should go: to the student's number, or to the right one if it was revealed.
  get placed() {
    if (!this.answered || !this.spec.isOn) return null;
    const value = this.given ?? this.right;
    return {
      isOn: this.spec.isOn,
      value,
      name: this.given === null ? "The answer" : "Your answer",
    };
  }

  set(spec, key) {
    Object.assign(this, { spec, key, given: null, revealed: false });
    this.root.replaceChildren();
    this.root.hidden = !spec;
    if (!spec) return;
    const kept = keptAnswers()[key];
    if (Number.isFinite(kept)) this.given = kept;
    const lead = spec.options ? "Predict." : "Your turn.";
    element("p", "sv-prompt", this.root, `<b>${lead}</b> ${spec.prompt}`);
    if (spec.options) this.addOptions();
    else this.addField();
    this.verdict = Object.assign(element("p", "sv-verdict", this.root), { role: "status" });
    this.working = element("div", "sv-maths sv-working", this.root);
    this.revealer = element("button", "sv-reveal", this.root);
    this.revealer.textContent = spec.options ? "Show what happens" : "Show the working";
    this.revealer.onclick = () => this.reveal();
  }

  addOptions() {
    const row = element("div", "sv-options", this.root);
    this.options = this.spec.options.map((option, k) =>
      Object.assign(element("button", "", row, option), { onclick: () => this.give(k) }),
    );
  }

  addField() {
    const form = element("form", "sv-field", this.root);
    const label = element("label", "", form, this.spec.symbol);
    const input = element("input", "sv-answer", label);
    Object.assign(input, { type: "text", inputMode: "decimal", autocomplete: "off" });
    Object.assign(input, { value: this.given ?? "", ariaLabel: "Your answer" });
    element("button", "", form, "Try it");
    form.onsubmit = (event) => {
      event.preventDefault();
      const value = typedNumber(input.value);
      if (Number.isNaN(value)) setHtml(this.verdict, NOT_A_NUMBER);
      else this.give(value);
    };
  }

  give(answer) {
    this.given = answer;
    keepAnswer(this.key, answer);
    this.changed();
    this.verdict.scrollIntoView({ block: "nearest" });
  }

  reveal() {
    if (!this.spec || this.revealed) return;
    this.revealed = true;
    this.changed();
    this.root.scrollIntoView({ block: "end" });
  }

  judge(scene) {
    if (!this.spec) return;
    const { options, tolerance } = this.spec;
    this.right = options ? this.spec.right : scene.answer;
    const off = Math.abs(this.given - this.right);
    this.correct = off <= (options ? 0 : tolerance * Math.abs(this.right) + 1e-12);
    this.root.dataset.verdict = this.given === null ? "" : this.correct ? "right" : "wrong";
    this.revealer.hidden = options ? this.answered : this.revealed;
    setHtml(this.working, (this.revealed && scene.working) || "");
    fitFormula(this.working);
    for (const [k, option] of options ? this.options.entries() : []) {
      option.ariaPressed = String(k === this.given);
      option.classList.toggle("sv-right", this.answered && k === this.right);
    }
  }

  // `remark` tells if the figure could not go to the very number.
  showFrame(scene, frame, remark) {
    if (!this.spec || !this.answered) return;
    const high = this.given > this.right ? "Too high." : "Too low.";
    const wrong = this.spec.options ? `No: ${this.spec.options[this.right]}.` : high;
    const lead = this.given === null ? "" : this.correct ? "Right." : wrong;
    setHtml(this.verdict, `<b>${lead}</b> ${remark} ${inStep(scene.outcome, frame)}`);
  }
}
