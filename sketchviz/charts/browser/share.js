// A link to the step in hand, and a frame that puts it in slides or a course page.

import { copySelected } from "./clipboard.js";
import { element } from "./dom.js";

const FORM = `<h2>Share this step</h2>
<label>Link <input name="link" readonly></label><button type="button" name="copyLink">Copy</button>
<div class="sv-qr"></div>
<label>A frame to paste into slides or a course page <textarea name="frame" rows="3" readonly></textarea></label>
<button type="button" name="copyFrame">Copy</button>
<div class="sv-frame-choices">
<label><input type="checkbox" name="card" checked> With the card</label>
<label><input type="radio" name="theme" value="light" checked> Light</label>
<label><input type="radio" name="theme" value="dark"> Dark</label>
</div>
<button>Close</button>`;

async function copyFrom(field, button) {
  field.select();
  button.textContent = (await copySelected(field.value)) ? "Copied" : "Press Ctrl+C";
}

export class ShareDialog {
  constructor(parent, guide) {
    this.guide = guide;
    this.root = Object.assign(element("dialog", "sv-share", parent), { ariaLabel: "Share" });
    this.form = Object.assign(element("form", "", this.root, FORM), { method: "dialog" });
    const { link, frame, copyLink, copyFrame } = this.form.elements;
    copyLink.onclick = () => copyFrom(link, copyLink);
    copyFrame.onclick = () => copyFrom(frame, copyFrame);
    this.form.onchange = () => this.fill();
  }

  open() {
    this.fill();
    this.root.showModal();
  }

  fill() {
    const { host, outline } = this.guide;
    const { link, frame, card, theme, copyLink, copyFrame } = this.form.elements;
    const plain = { card: null, theme: null, embed: null, embed_options: null };
    const address = (changes) =>
      new URL(
        host.link(outline.name, this.guide.query({ ...plain, ...changes })),
        host.base ?? location.href,
      ).href;
    link.value = address({});
    const framed = Object.assign(document.createElement("iframe"), {
      src: address({ ...host.embed(theme.value), card: card.checked ? null : 0 }),
      title: this.guide.card.heading.textContent,
      width: 1100,
      height: 640,
    });
    framed.setAttribute("style", "border:0;max-width:100%");
    frame.value = framed.outerHTML;
    copyLink.textContent = copyFrame.textContent = "Copy";
    const code = this.form.querySelector(".sv-qr");
    code.replaceChildren();
    if (host.qrCode)
      Object.assign(element("img", "", code), { src: host.qrCode, alt: "QR code of this lesson" });
  }
}
