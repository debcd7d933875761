// Things to drag in a panel. Each is an ARIA slider, and tells a `playhead` what is done to it.

import { clamp, element, nearestIndex } from "./dom.js";
import { inFrame, ofFrame } from "./frames.js";
import { spokenText } from "./summary.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const POINT_STEP = 0.02; // of the axis, for one key press

class Handle {
  constructor(parent, playhead) {
    this.playhead = playhead;
    this.knob = element("div", "sv-handle", parent);
    Object.assign(this.knob, { role: "slider", tabIndex: 0 });
    let [grip, keyDown] = [null, false];
    this.knob.onpointerdown = (event) => {
      if (event.button || grip) return;
      this.knob.setPointerCapture(event.pointerId);
      grip = {
        id: event.pointerId,
        x: this.place[0] - event.clientX,
        y: this.place[1] - event.clientY,
      };
      playhead.grab();
    };
    this.knob.onpointermove = (event) => {
      if (grip?.id === event.pointerId)
        this.dragTo([grip.x + event.clientX, grip.y + event.clientY]);
    };
    this.knob.onpointerup = this.knob.onpointercancel = (event) => {
      if (grip?.id !== event.pointerId) return;
      grip = null;
      playhead.release();
    };
    // Or a quick drag counts as a fling, and the next tap only stops it.
    this.knob.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
    this.knob.onkeydown = (event) => {
      const act = !(event.altKey || event.ctrlKey || event.metaKey) && this.actionOf(event);
      if (!act) return;
      event.preventDefault();
      keyDown = true;
      playhead.grab();
      act();
    };
    this.knob.onkeyup = this.knob.onblur = () => {
      if (keyDown && !grip) playhead.release();
      keyDown = false;
    };
  }

  describe(attributes) {
    for (const [name, value] of Object.entries(attributes))
      this.knob.setAttribute(`aria-${name}`, value);
  }

  show(moment) {
    this.place = this.placeAt(moment);
    this.knob.style.transform = `translate(${this.place.map(Math.round).join("px, ")}px)`;
    this.describe(this.valueAt(moment));
  }
}

// Moves the player. It has a place for each frame.
export class FrameHandle extends Handle {
  fit({ rule, trace }, { box, player, panel }) {
    this.player = player;
    const { x, y } = box;
    const places = player.values.map((position, index) => {
      if (rule?.axis === "x") return [x.pixel(ofFrame(rule.at, index)), y.from - 16];
      if (rule) return [x.from + 18, y.pixel(ofFrame(rule.at, index))];
      const marker = inFrame(trace, { index, position });
      return [x.pixel(marker.x[0]), y.pixel(marker.y[0])];
    });
    const or = (value, otherwise) => (Number.isNaN(value) ? otherwise : value);
    this.places = places.map(([a, b]) => [x.within(or(a, x.from)), y.within(or(b, y.to))]);
    const steps = places.slice(1).map(([a], k) => a - places[k][0]);
    const oneWay = steps.every((step) => step > 0) || steps.every((step) => step < 0);
    this.way = rule?.axis ?? (oneWay && !panel.equal ? "x" : "both");
    this.knob.dataset.way = this.way;
    this.knob.dataset.line = rule?.axis ?? "";
    this.knob.style.color = (rule ?? trace.meta).knob ?? "var(--accent)";
    this.knob.style.setProperty(
      "--reach",
      `${rule?.axis === "x" ? y.from - y.to - 16 : x.to - x.from - 18}px`,
    );
    this.describe({
      label: `${player.label}, on the figure`,
      orientation: this.way === "y" ? "vertical" : "horizontal",
      valuemin: Math.min(...player.values),
      valuemax: Math.max(...player.values),
    });
  }

  placeAt({ index }) {
    this.index = index;
    return this.places[index];
  }

  valueAt({ index, position }) {
    return { valuenow: position, valuetext: this.player.spoken[index] };
  }

  dragTo([x, y]) {
    const far = ([a, b]) => Math.hypot(this.way === "y" ? 0 : a - x, this.way === "x" ? 0 : b - y);
    this.playhead.seek(nearestIndex(this.places, far, this.index));
  }

  actionOf({ key }) {
    const all = this.places.length;
    const page = Math.max(2, Math.round(all / 10));
    const [across, up] = ARROWS[key] ?? [];
    const step = { PageUp: page, PageDown: -page, Home: -all, End: all }[key] ?? across + up;
    return step ? () => this.playhead.step(step) : null;
  }
}

// Goes anywhere within its panel's limits.
export class PointHandle extends Handle {
  fit({ point }, { box, panel }) {
    Object.assign(this, { point, box, limits: [panel.x.range, panel.y.range] });
    Object.assign(this.knob.dataset, { way: "both", line: "" });
    this.knob.style.color = point.colour;
    this.describe({
      label: `${spokenText(point.label)}: the arrow keys move it`,
      valuemin: box.x.value(box.x.from),
      valuemax: box.x.value(box.x.to),
    });
  }

  placeAt({ dragged }) {
    const [{ x, y }, place] = [this.box, dragged?.place ?? this.point.place];
    return [x.within(x.pixel(place[0])), y.within(y.pixel(place[1]))];
  }

  valueAt({ dragged }) {
    const place = dragged?.place ?? this.point.place;
    return {
      valuenow: place[0],
      valuetext: place.map((value) => Number(value.toPrecision(3))).join(", "),
    };
  }

  dragTo(pixels) {
    const fixed = this.point.settings.map((name) => this.playhead.props.fixed?.includes(name));
    if (fixed.every(Boolean)) return;
    const place = [this.box.x, this.box.y].map((scale, k) => {
      if (fixed[k]) return this.point.place[k];
      const value = scale.value(scale.within(pixels[k]));
      if (scale.log) return Number(value.toPrecision(3));
      const [low, high] = this.limits[k];
      const digits = clamp(Math.ceil(2.3 - Math.log10(high - low)), 0, 20);
      return clamp(Number(value.toFixed(digits)), low, high);
    });
    this.place = this.placeAt({ dragged: { place } });
    this.playhead.drag({ ...this.point, place });
  }

  actionOf({ key, shiftKey }) {
    if (!ARROWS[key]) return null;
    const share = POINT_STEP * (shiftKey ? 5 : 1);
    const moved = ({ from, to, range }, k) => {
      const [low, high] = this.limits[k];
      const length = ((to - from) * (high - low)) / (range[1] - range[0]);
      return this.place[k] + ARROWS[key][k] * share * length;
    };
    return () => this.dragTo([this.box.x, this.box.y].map(moved));
  }
}
