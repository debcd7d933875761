// Lets a visitor choose, take or drop in a photograph. Only the app has it, since Python reads it.

import { element } from "./dom.js";

const TYPES = "image/jpeg,image/png,image/webp";

const inBase64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(";base64,")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });

export class PhotoDialog {
  // `guide.host.sendPhoto` takes a request to the server, whose answer comes back to `update`.
  constructor(guide, { limits, mostBytes }) {
    Object.assign(this, { guide, mostBytes, steps: [] });
    this.tool = guide.figure.tool("Your photograph", () => this.open(""));
    this.tool.parentElement.prepend(this.tool);
    this.root = element("dialog", "sv-share sv-photo", guide.root);
    this.root.ariaLabel = element("h2", "", this.root, "Your own photograph").textContent;
    element("p", "", this.root).textContent =
      `Choose one, or drop it on the page: ${limits} Its middle square, at 64 × 64 pixels, ` +
      "then replaces the bundled photograph in the lessons.";
    element("p", "", this.root).textContent =
      "Only you see it. It is not saved to disk or put in a link, so a reload loses it.";
    this.status = Object.assign(element("p", "sv-photo-status", this.root), { role: "status" });
    const buttons = element("div", "sv-options", this.root);
    const button = (label, onclick, className = "") =>
      Object.assign(element("button", className, buttons, label), { type: "button", onclick });
    const input = Object.assign(element("input", "", this.root), { type: "file", hidden: true });
    input.accept = TYPES;
    input.onchange = () => {
      if (input.files.length) this.read(input.files[0]);
      input.value = ""; // so that the same file can be chosen again
    };
    const pick = (camera) => () => {
      if (camera) input.setAttribute("capture", "environment");
      else input.removeAttribute("capture");
      input.click();
    };
    button("Choose a file", pick(false));
    button("Take a photograph", pick(true), "sv-camera");
    this.bundled = button("Use the bundled one", () => this.send({}));
    button("Close", () => this.root.close());
    this.takeDrops(guide.root);
    guide.onStep = () => this.showTool();
  }

  takeDrops(area) {
    const wanted = (event) => this.steps.length && event.dataTransfer.types.includes("Files");
    area.ondragover = (event) => {
      if (!wanted(event)) return;
      event.preventDefault();
      area.classList.add("sv-dropping");
    };
    area.ondragleave = () => area.classList.remove("sv-dropping");
    area.ondrop = (event) => {
      area.ondragleave();
      if (!wanted(event)) return;
      event.preventDefault();
      if (event.dataTransfer.files.length) this.read(event.dataTransfer.files[0]);
    };
  }

  open(status) {
    this.status.textContent = status;
    if (!this.root.open) this.root.showModal();
  }

  // A file that is too large is not sent: its size is enough for the refusal.
  async read(file) {
    const { name, size } = file;
    this.open(`Reading “${name}”…`);
    const data = size > this.mostBytes ? null : await inBase64(file).catch(() => null);
    this.send({ name, size, data });
  }

  send(file) {
    this.request = Math.random();
    this.guide.host.sendPhoto({ ...file, request: this.request, step: this.guide.number });
  }

  update({ steps, tag, request, refusal }) {
    this.steps = steps;
    this.bundled.hidden = !tag;
    this.showTool();
    if (!this.request || request !== this.request) return;
    this.request = null;
    if (refusal) this.open(refusal);
    else this.root.close();
  }

  showTool() {
    this.tool.hidden = !this.steps.includes(this.guide.number);
  }
}
