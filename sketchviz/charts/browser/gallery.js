// A panel of pictures, on canvases.

import { element, setHtml, setPixels, textWidth } from "./dom.js";
import { ofFrame } from "./frames.js";
import { spokenText } from "./summary.js";

const PICTURE_GAP = 8;

function paint(canvas, picture, index) {
  const frame = picture.frames[picture.frames.length > 1 ? index : 0] ?? "";
  if (canvas.painted === frame) return;
  canvas.painted = frame;
  const levels = atob(frame);
  const channels = picture.colour ? 3 : 1;
  const image = new ImageData(picture.columns, picture.rows);
  for (let k = 0; k < levels.length / channels; k++) {
    for (let c = 0; c < 3; c++)
      image.data[4 * k + c] = levels.charCodeAt(channels * k + (c % channels));
    image.data[4 * k + 3] = 255;
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
}

export class Gallery {
  constructor(root) {
    this.body = element("div", "sv-pictures", root);
    this.cells = [];
  }

  set(panel, { look }) {
    Object.assign(this, { panel, look });
    for (const { cell } of this.cells.splice(panel.pictures.length)) cell.remove();
    panel.pictures.forEach((picture, k) => {
      if (!this.cells[k]) {
        const cell = element("div", "sv-cell", this.body);
        const parts = [
          ["div", "name"],
          ["canvas", "picture"],
          ["div", "picture-caption"],
        ];
        const [name, canvas, caption] = parts.map(([tag, part]) =>
          element(tag, `sv-${part}`, cell),
        );
        this.cells[k] = { cell, name, canvas, caption };
      }
      const { name, canvas } = this.cells[k];
      setHtml(name, picture.name);
      canvas.classList.toggle("sv-faded", Boolean(picture.faded));
      Object.assign(canvas, {
        width: picture.columns,
        height: picture.rows,
        painted: null,
        role: "img",
      });
      canvas.ariaLabel = spokenText(picture.name) || "Picture";
    });
  }

  // A panel has another shape on a phone, where the pictures may do better in one row or column.
  fitted(width, height) {
    const { pictures, columns } = this.panel;
    const options = this.look.compact ? [columns, pictures.length, 2, 1] : [columns];
    const fits = options
      .filter((k) => k === columns || pictures.length % k === 0)
      .map((k) => this.inColumns(k, width, height));
    return fits.reduce((best, fit) => (fit.side > 1.1 * best.side ? fit : best));
  }

  // The largest pictures that fit, with room for the longest name and caption of any frame.
  inColumns(columns, width, height) {
    const { pictures } = this.panel;
    const rows = Math.ceil(pictures.length / columns);
    const shape = Math.max(...pictures.map((picture) => picture.rows / picture.columns));
    const widest = (texts, font) => Math.max(0, ...texts.map((text) => textWidth(text, font)));
    const nameWidth = widest(
      pictures.map(({ name }) => name),
      this.look.bold,
    );
    const captionWidth = widest(
      pictures.flatMap(({ caption }) => caption),
      this.look.font,
    );
    const most = (width - PICTURE_GAP * (columns - 1)) / columns;
    const cell = (side) => Math.min(most, Math.max(side, 1.05 * nameWidth, 1.05 * captionWidth));
    const lines = (text) => Math.ceil(((text > most ? 1.2 : 1) * text) / most) * this.look.line + 3;
    const [above, below] = [lines(nameWidth), lines(captionWidth)];
    const side = Math.max(
      16,
      Math.min(most, ((height - PICTURE_GAP * (rows - 1)) / rows - above - below) / shape),
    );
    const needed = rows * (side * shape + above + below + PICTURE_GAP) - PICTURE_GAP;
    return { columns, side: Math.floor(side), cell: cell(side), shape, above, below, needed };
  }

  measure() {
    this.size = this.fitted(this.body.clientWidth, this.body.clientHeight);
  }

  draw(moment) {
    const { columns, side, cell, shape, above, below } = this.size;
    this.body.style.gridTemplateColumns = `repeat(${columns}, ${cell}px)`;
    for (const { cell: box, canvas } of this.cells) {
      box.style.gridTemplateRows = `${above}px ${Math.floor(side * shape)}px ${below}px`;
      setPixels(canvas, { width: side, height: Math.floor((side * canvas.height) / canvas.width) });
    }
    this.show(moment);
  }

  show({ index }) {
    this.panel.pictures.forEach((picture, k) => {
      paint(this.cells[k].canvas, picture, index);
      setHtml(this.cells[k].caption, ofFrame(picture.caption, index) ?? "");
    });
  }

  remove() {}
}
