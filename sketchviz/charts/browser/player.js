// The buttons and the scrubber under the panels.

import { element, setHtml } from "./dom.js";
import { makeScrubber } from "./scrubber.js";

const ICONS = {
  play: "M7 4l13 8-13 8z",
  pause: "M6 4h4v16H6zM14 4h4v16h-4z",
  back: "M5 5h3v14H5zM20 5v14L9 12z",
  forward: "M16 5h3v14h-3zM4 5v14l11-7z",
  save: "M10.5 3h3v8H18l-6 6-6-6h4.5zM4 19h16v2.5H4z",
};

export const icon = (name) =>
  `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;

export function button(name, label, parent, onclick, html = icon(name)) {
  const made = element("button", `sv-${name}`, parent, html);
  return Object.assign(made, { type: "button", ariaLabel: label, onclick });
}

export class PlayerBar {
  constructor(parent, playhead) {
    this.root = element("div", "sv-player", parent);
    Object.assign(this.root, { role: "group", ariaLabel: "Player", hidden: true });
    const once = (act) => () => {
      playhead.grab();
      act();
      playhead.release();
    };
    button(
      "back",
      "Step back",
      this.root,
      once(() => playhead.step(-1)),
    );
    this.playButton = button("play", "Play", this.root, () => playhead.toggle());
    button(
      "forward",
      "Step forward",
      this.root,
      once(() => playhead.step(1)),
    );
    const track = element("div", "sv-track", this.root);
    this.scrubber = makeScrubber(track, playhead);
    this.best = button(
      "best",
      null,
      track,
      once(() => playhead.seek(this.player.best.index)),
      "",
    );
    this.caption = element("span", "sv-caption", this.root);
  }

  set(player, hidden) {
    this.player = player;
    this.root.hidden = hidden || !player;
    if (!player) return;
    this.root.dataset.symbol = player.spoken[0].split(" ")[0]; // m and ν keep their colours
    const last = player.values.length - 1;
    Object.assign(this.scrubber, { max: last, ariaLabel: player.label });
    // Its width is fixed, or the scrubber would move under the pointer as the caption changes.
    const longest = Math.max(...player.spoken.map((caption) => caption.length));
    this.root.style.setProperty("--caption", `${longest + 1}ch`);
    this.best.hidden = !player.best;
    this.root.classList.toggle("sv-with-best", Boolean(player.best));
    if (!player.best) return;
    const { name, index } = player.best;
    setHtml(this.best, `<span>${name}</span>`);
    this.best.ariaLabel = `Go to ${this.best.textContent}: ${player.spoken[index]}`;
    this.best.style.setProperty("--share", index / Math.max(1, last));
  }

  show(index, playing) {
    setHtml(this.playButton, icon(playing ? "pause" : "play"));
    this.playButton.ariaLabel = playing ? "Pause" : "Play";
    if (!this.player) return;
    this.scrubber.value = index;
    this.scrubber.ariaValueText = this.player.spoken[index];
    setHtml(this.caption, this.player.captions[index]);
  }
}
