// Save the chart as it stands on the screen as one PNG, under its title and above its notes.

import { element } from "./dom.js";

const IMAGE_SCALE = 2;
const IMAGE_BORDER = 10;

async function asImage(svg, { width, height }) {
  const copy = svg.cloneNode(true);
  copy.setAttribute("width", width);
  copy.setAttribute("height", height);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return image;
}

function writeWords(context, node, paper) {
  const parent = node.parentElement;
  const { fontStyle, fontWeight, fontSize, fontFamily, color, writingMode } =
    getComputedStyle(parent);
  Object.assign(context, {
    font: `${fontStyle} ${fontWeight} ${fontSize} ${fontFamily}`,
    fillStyle: color,
  });
  Object.assign(context, {
    textAlign: "center",
    strokeStyle: paper,
    lineWidth: 3,
    lineJoin: "round",
  });
  const range = document.createRange();
  for (const { 0: word, index } of node.data.matchAll(/[^\s\-–]+[-–]?|[-–]/g)) {
    range.setStart(node, index);
    range.setEnd(node, index + word.length);
    const [place] = range.getClientRects();
    if (!place) continue;
    const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } =
      context.measureText(word);
    context.save();
    context.translate(place.x + place.width / 2, place.y + place.height / 2);
    if (writingMode.startsWith("vertical")) context.rotate(-Math.PI / 2);
    if (parent.closest(".sv-label")) context.strokeText(word, 0, (ascent - descent) / 2);
    context.fillText(word, 0, (ascent - descent) / 2);
    context.restore();
  }
}

// Words laid out unseen above or below the chart, so that they wrap as the rest does.
function beside(root, html, style) {
  const words = element("div", "sv-beside", root, html ?? "");
  words.style.cssText = `position: absolute; left: 0; right: 0; visibility: hidden; ${style}`;
  return words;
}

export async function saveImage(root, { name, title, notes }, { dark }) {
  const drawings = [...root.querySelectorAll(".sv-panels :is(canvas, svg), .sv-handle")];
  const images = await Promise.all(
    drawings.map((drawing) =>
      drawing.matches("svg") ? asImage(drawing, drawing.getBoundingClientRect()) : drawing,
    ),
  );
  const added = [
    beside(root, "", "bottom: 100%; font-size: 1.4em; line-height: 1.5; font-weight: 700"),
    beside(root, notes, "top: 100%; padding-top: 0.4em"),
  ];
  added[0].textContent = title ?? "";
  const [above, below] = added.map((words) => words.getBoundingClientRect());
  const whole = new DOMRect(above.x, above.y, above.width, below.bottom - above.y);
  const canvas = document.createElement("canvas");
  canvas.width = IMAGE_SCALE * (whole.width + 2 * IMAGE_BORDER);
  canvas.height = IMAGE_SCALE * (whole.height + 2 * IMAGE_BORDER);
  const context = canvas.getContext("2d");
  const page = getComputedStyle(root).getPropertyValue("--st-background-color");
  const paper = page || (dark ? "#0e1117" : "#ffffff");
  context.fillStyle = paper;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(IMAGE_SCALE, IMAGE_SCALE);
  context.translate(IMAGE_BORDER - whole.x, IMAGE_BORDER - whole.y);
  drawings.forEach((drawing, k) => {
    const { x, y, width, height } = drawing.getBoundingClientRect();
    context.imageSmoothingEnabled = !drawing.matches("canvas");
    if (drawing.matches(".sv-handle")) {
      context.fillStyle = getComputedStyle(drawing).color;
      context.beginPath();
      context.arc(x + width / 2, y + height / 2, 6, 0, 2 * Math.PI);
      context.fill();
    } else if (width && height) {
      context.drawImage(images[k], x, y, width, height);
    }
  });
  for (const part of root.querySelectorAll(".sv-panels, .sv-caption, .sv-sentence, .sv-beside")) {
    const walker = document.createTreeWalker(part, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      if (!walker.currentNode.parentElement.closest("svg, .sv-stale, .sv-put-back"))
        writeWords(context, walker.currentNode, paper);
    }
  }
  for (const words of added) words.remove();
  const link = { href: canvas.toDataURL("image/png"), download: `${name}.png` };
  Object.assign(document.createElement("a"), link).click();
}
