// A range input that moves the player, and that a finger can scroll the page across.

import { element } from "./dom.js";

const THUMB = 16;
const SLOP = 6; // how far a finger goes sideways before it counts as dragging

export function makeScrubber(parent, playhead) {
  const input = Object.assign(element("input", "sv-scrubber", parent), { type: "range", min: 0 });
  let [keyDown, finger] = [false, null];
  const seek = (index) => {
    playhead.grab();
    playhead.seek(index);
  };
  const seekFinger = ({ clientX }) => {
    const { left, width } = input.getBoundingClientRect();
    seek(Math.round((input.max * (clientX - left - THUMB / 2)) / (width - THUMB)));
  };

  // The input itself jumps to a finger as it lands, before a scroll can be told from a drag.
  input.oninput = () => {
    if (finger) input.value = playhead.index;
    else seek(Number(input.value));
  };
  input.onpointerdown = ({ pointerType, clientX, clientY }) => {
    finger = pointerType === "touch" ? { x: clientX, y: clientY } : null;
  };
  input.onpointermove = (event) => {
    if (!finger || event.pointerType !== "touch") return;
    const [across, up] = [event.clientX - finger.x, event.clientY - finger.y].map(Math.abs);
    finger.dragging ||= across > Math.max(SLOP, up);
    if (finger.dragging) seekFinger(event);
  };
  input.onpointerup = (event) => {
    if (finger && (finger.dragging || Math.abs(event.clientY - finger.y) < 2 * SLOP))
      seekFinger(event);
    playhead.release();
  };
  input.onpointercancel = () => playhead.release();
  for (const end of ["touchend", "touchcancel"]) {
    input.addEventListener(end, () => {
      finger = null;
    });
  }

  input.onchange = () => keyDown || finger || playhead.release();
  input.onkeydown = (event) => {
    keyDown = true;
    if (event.key !== " ") return;
    event.preventDefault();
    playhead.toggle();
  };
  input.onkeyup = input.onblur = () => {
    if (keyDown) playhead.release();
    keyDown = false;
  };
  return input;
}
