// The playground's left column: the problem, the sketches, the solvers and m.

import { element, setHtml } from "./dom.js";
import { swatch } from "./marks.js";
import { button, PlayerBar } from "./player.js";
import { SpectrumEditor } from "./spectrum_editor.js";

const INVITATION = "Start from a question…";
// What to type for each kind of spectrum: its setting, the words before it, and its spoken name.
const PARAMETERS = [
  ["decay", "σ<sub>j</sub> = r<sup>j</sup> with r =", "Decay r"],
  ["power", "σ<sub>j</sub> = j<sup>−p</sup> with p =", "Power p"],
  ["rank", "Large singular values:", "Large singular values"],
  ["typed", "σ<sub>j</sub> =", "Singular values: a list, or a formula in j"],
];

function section(parent, title, aside = "") {
  const root = element("section", "", parent);
  element("h2", "", root, `${title} <small>${aside}</small>`);
  return root;
}

function menu(parent, className, label, options, choose) {
  const select = Object.assign(element("select", className, parent), { ariaLabel: label });
  select.append(...options.map(([code, text]) => new Option(text, code)));
  select.onchange = () => choose(select.value);
  return select;
}

// Buttons that stay pressed. The rarer ones appear once chosen, or after a press on "…".
class Chips {
  constructor(parent, label, options, choose) {
    this.root = Object.assign(element("div", "sv-chips", parent), {
      role: "group",
      ariaLabel: label,
    });
    this.chips = options.map(({ code, label, help, rare, colour, marker }) => {
      const symbol = { symbol: marker, color: "currentColor" };
      const key = marker ? swatch({ meta: {}, mode: "markers", marker: symbol }) : "";
      const chip = button("chip", null, this.root, () => choose(code), key + label);
      chip.classList.toggle("sv-rare", rare);
      if (colour) chip.style.cssText = `--light: ${colour[0]}; --dark: ${colour[1]}`;
      return Object.assign(chip, { value: code, title: help ?? "" });
    });
    const toggle = () => {
      more.ariaExpanded = this.root.classList.toggle("sv-all");
    };
    const more = button("chip", `More ${label.toLowerCase()}`, this.root, toggle, "…");
    more.ariaExpanded = false;
  }

  show(chosen) {
    for (const chip of this.chips) chip.ariaPressed = chosen.includes(chip.value);
  }
}

export class Controls {
  // `page` is told of every change: see `Playground`.
  constructor(parent, page, offer) {
    Object.assign(this, { page, offer, fields: {}, chips: {} });
    this.root = element("div", "sv-controls", parent);
    const starts = offer.starts.map(({ label }, k) => [k, label]);
    const first = ["", INVITATION];
    this.starts = menu(this.root, "sv-starts", "Starting point", [first, ...starts], (k) =>
      page.start(Number(k)),
    );
    this.starts.options[0].hidden = true;
    this.note = element("p", "sv-note", this.root);
    this.makeProblem(section(this.root, "1 · The problem"));
    this.makeChoices(
      section(this.root, "2 · Sketches", `up to ${offer.most.sketches}`),
      "sketches",
    );
    this.makeChoices(section(this.root, "3 · Solvers", `up to ${offer.most.methods}`), "methods");

    this.size = section(this.root, "4 · Sketch size");
    this.size.className = "sv-size";
    this.playerBar = new PlayerBar(this.size, page.playhead);
    this.field(this.playerBar.root, "m", "m =", "Sketch size m");

    const actions = element("div", "sv-actions", this.root);
    const newSeed = () => String(Math.floor(Math.random() * offer.largestSeed));
    this.newDraw = button("act", null, actions, () => page.set({ seed: newSeed() }), "New draw");
    this.pin = button("act", null, actions, () => page.tell({ pin: !this.pinned }), "Pin");
    this.reset = button("act", null, actions, () => page.start(null), "Reset");
    this.remark = element("p", "sv-note", this.root);
  }

  makeProblem(root) {
    const { page, offer } = this;
    root.className = "sv-problem";
    this.chips.data = new Chips(root, "Kinds of problem", offer.data, (data) => {
      if (data === "upload" && !page.props.hasUpload) return page.tell({ go: "your_data" });
      page.set({ data });
      if (data === "typed") this.fields.typed.select();
    });
    for (const parameter of PARAMETERS) this.field(root, ...parameter);
    Object.assign(this.fields.typed, { inputMode: "text", spellcheck: false });
    this.hint = element("p", "sv-note", root);
    this.editor = new SpectrumEditor(root, (changes) => page.set(changes));
    const line = element("div", "sv-shape", root);
    this.field(line, "n", "n =", "Rows n");
    this.field(line, "d", "d =", "Columns d");
    const rows = element("label", "sv-field", line);
    this.fields.rows = menu(rows, "", "Leverage of the rows", offer.rows, (code) =>
      page.set({ rows: code }),
    );
    this.alert = Object.assign(element("p", "sv-alert", root), { role: "alert" });
  }

  // One more than is allowed replaces the oldest, and the last one stays.
  makeChoices(root, key) {
    const label = key === "methods" ? "Solvers" : "Sketches";
    this.chips[key] = new Chips(root, label, this.offer[key], (code) => {
      const now = this.page.values[key].split(",");
      const next = now.includes(code) ? now.filter((other) => other !== code) : [...now, code];
      if (next.length) this.page.set({ [key]: next.slice(-this.offer.most[key]).join(",") });
    });
  }

  field(parent, name, html, ariaLabel) {
    const label = element("label", `sv-field sv-field-${name}`, parent, `<span>${html}</span>`);
    const input = element("input", "", label);
    Object.assign(input, { name, ariaLabel, inputMode: "decimal", autocomplete: "off" });
    input.onfocus = () => input.select();
    input.oninput = () => {
      input.edited = true;
    };
    input.onchange = () => {
      input.edited = false;
      this.page.set({ [name]: input.value });
    };
    // A line would join a pasted column of numbers into one.
    input.onpaste = (event) => {
      const text = event.clipboardData.getData("text").trim();
      if (!text.includes("\n")) return;
      event.preventDefault();
      document.execCommand("insertText", false, text.split(/\s*\n\s*/).join(" "));
    };
    this.fields[name] = input;
  }

  show(values, props, sigma) {
    const locked = (key) => props.hidden.includes(key);
    for (const [key, chips] of Object.entries(this.chips)) {
      chips.show(values[key].split(","));
      chips.root.inert = locked(key);
    }
    const parameter = this.offer.data.find(({ code }) => code === values.data).parameter;
    for (const [key] of PARAMETERS) this.fields[key].parentElement.hidden = key !== parameter;
    for (const [key, field] of Object.entries(this.fields)) {
      if (!field.edited && field.value !== values[key]) field.value = values[key];
      field.disabled = locked(key) || props.fixed.includes(key);
    }
    setHtml(this.hint, this.offer.hints[values.data] ?? "");
    const drawable = props.drawable && !locked("data") && !locked("shape");
    const nu = Number(values.nu) >= 0 ? Number(values.nu) : Number(props.values.nu);
    const movable = [drawable && "shape", !locked("nu") && "nu"];
    const shape = values.data === "drawn" ? values.shape : null;
    const listed = values.data === "typed" && !values.typed.includes("j");
    const spectrum = { sigma, shape, listed, nu, movable, size: props.present ? 15 : 13 };
    const asked = JSON.stringify([spectrum, props.acknowledged]); // most news is of a plot
    if (sigma && asked !== this.asked) this.editor.update(spectrum);
    this.asked = asked;

    this.starts.options[0].text = this.offer.starts[props.start]?.label ?? INVITATION;
    this.starts.value = (props.atStart ? props.start : null) ?? ""; // so that it can be chosen again
    this.starts.hidden = props.hidden.length > 0;
    setHtml(this.note, this.offer.starts[props.start]?.note ?? "");
    this.playerBar.set(props.player, false);
    this.size.inert = locked("m");
    this.newDraw.hidden = locked("seed");
    this.reset.textContent = props.resetLabel;
    this.pinned = Boolean(props.pinned);
    this.pin.textContent = this.pinned ? "Unpin" : "Pin";
    setHtml(this.remark, props.pinned);
  }

  showSize({ index, playing, values, unacknowledged }) {
    this.playerBar.show(index, playing);
    const typed = unacknowledged?.frame === undefined && unacknowledged?.set?.m;
    if (!this.fields.m.edited) this.fields.m.value = typed || values[index];
  }
}
