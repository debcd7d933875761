// A small log plot of the singular values. Dragging its points draws a new spectrum.

const GAP = 0.01; // between neighbouring points, across
const KEYS = {
  ArrowUp: [0, 0.25],
  ArrowDown: [0, -0.25],
  ArrowLeft: [-0.02, 0],
  ArrowRight: [0.02, 0],
  PageUp: [0, 1],
  PageDown: [0, -1],
  Home: [0, -99],
  End: [0, 99],
};
const KEY_PAUSE_MS = 350;

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

function effectiveDimension(points, count, nu) {
  const weights = Array.from({ length: count }, (_, j) => {
    const place = j / Math.max(1, count - 1);
    const after = Math.max(
      1,
      points.findIndex(([across]) => across >= place),
    );
    const [[x0, y0], [x1, y1]] = [points[after - 1], points[after]];
    const sigma = 10 ** (y0 + ((y1 - y0) * (place - x0)) / (x1 - x0));
    return sigma ** 2 / (sigma ** 2 + nu ** 2);
  });
  return weights.reduce((sum, weight) => sum + weight) / weights[0];
}

class Editor {
  constructor(parent) {
    this.root = Object.assign(document.createElement("div"), { className: "sv-spectrum" });
    this.root.innerHTML = `
      <p></p>
      <div class="sv-spectrum-plot">
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true"><line x2="1"/><polyline/></svg>
        <small class="sv-spectrum-top">1</small><small class="sv-spectrum-foot">10⁻⁷</small>
        <small class="sv-spectrum-nu">ν</small>
      </div>`;
    parent.append(this.root);
    this.plot = this.root.querySelector(".sv-spectrum-plot");
    this.handles = [];
  }

  update(data, report) {
    [this.data, this.report] = [data, report];
    if (this.busy) return;
    this.points = structuredClone(data.points);
    while (this.handles.length > this.points.length) this.handles.pop().remove();
    while (this.handles.length < this.points.length)
      this.handles.push(this.handle(this.handles.length));
    this.draw(data.curve, data.effective);
  }

  handle(k) {
    const handle = Object.assign(document.createElement("div"), {
      className: "sv-handle",
      role: "slider",
      tabIndex: 0,
      ariaLabel: `Point ${k + 1} of the spectrum`,
      ariaOrientation: "vertical",
      ariaValueMin: this.data.lowest,
      ariaValueMax: 0,
    });
    handle.onpointerdown = (down) => {
      const [box, [across, height]] = [this.plot.getBoundingClientRect(), this.points[k]];
      handle.setPointerCapture(down.pointerId);
      handle.onpointermove = (now) =>
        this.move(
          k,
          across + (now.clientX - down.clientX) / box.width,
          height + (this.data.lowest * (now.clientY - down.clientY)) / box.height,
        );
    };
    handle.onlostpointercapture = () => {
      handle.onpointermove = null;
      this.letGo();
    };
    handle.onkeydown = (event) => {
      if (!KEYS[event.key]) return;
      event.preventDefault();
      this.move(k, ...this.points[k].map((value, axis) => value + KEYS[event.key][axis]));
      clearTimeout(this.pause);
      this.pause = setTimeout(() => this.letGo(), KEY_PAUSE_MS);
    };
    return this.plot.appendChild(handle);
  }

  // Singular values only fall, so a point pushes its neighbours along.
  move(k, across, height) {
    const { points, data } = this;
    this.busy = true;
    if (points[k - 1] && points[k + 1])
      points[k][0] = clamp(across, points[k - 1][0] + GAP, points[k + 1][0] - GAP);
    points[k][1] = clamp(height, data.lowest, 0);
    for (const [j, point] of points.entries())
      point[1] = (j < k ? Math.max : Math.min)(point[1], points[k][1]);
    this.draw(points, data.nu && effectiveDimension(points, data.count, data.nu));
  }

  letGo() {
    if (this.busy) this.report("points", structuredClone(this.points));
    this.busy = false;
  }

  draw(curve, effective) {
    const { nu, lowest, count } = this.data;
    const part = (selector) => this.root.querySelector(selector);
    const hint = this.points.length ? "Directions’ strengths (drag)" : "Directions’ strengths";
    part("p").innerHTML = effective
      ? `${hint}: d<sub>e</sub> = <b>${Math.round(effective)}</b>`
      : hint;
    part("polyline").setAttribute("points", curve.map(([x, y]) => `${x},${y / lowest}`).join(" "));
    const level = Math.log10(nu) / lowest;
    const hidden = !(level >= 0 && level <= 1);
    for (const shown of [part("line"), part(".sv-spectrum-nu")])
      shown.style.display = hidden ? "none" : "";
    if (!hidden) {
      part("line").setAttribute("transform", `translate(0 ${level})`);
      part(".sv-spectrum-nu").style.top = `${100 * level}%`;
    }
    this.points.forEach(([across, height], k) => {
      const handle = this.handles[k];
      Object.assign(handle.style, { left: `${100 * across}%`, top: `${(100 * height) / lowest}%` });
      handle.ariaValueNow = height.toFixed(2);
      handle.ariaValueText = `strength ${(10 ** height).toPrecision(2)} at direction ${1 + Math.round(across * (count - 1))}`;
    });
  }
}

export default function render({ data, parentElement, setTriggerValue }) {
  if (!parentElement.sketchviz?.root.isConnected)
    parentElement.sketchviz = new Editor(parentElement);
  parentElement.sketchviz.update(data, setTriggerValue);
}
