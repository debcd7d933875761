// The singular values on a log scale, with ν and d_e. Dragging its points draws a new spectrum.

import { clamp, element, setHtml, setPixels } from "./dom.js";
import { footHeight, geometry } from "./geometry.js";
import { followTheme, lookOf } from "./look.js";
import { axesDrawing } from "./ticks.js";

// As `parse_shape` allows: points [place from 0 to 1, log₁₀ σ], which never rise.
const [LOWEST_DECADE, MOST_POINTS, POINT_GAP] = [-7, 12, 0.004];
const [OFFERED_POINTS, MOST_LISTED_POINTS] = [5, 8];
const CORNER = 0.15; // decades off a straight line
const [KEY_PAUSE_MS, EDITOR_WATCH_MS] = [350, 500];
const NUDGES = {
  ArrowUp: [0, 0.25],
  ArrowDown: [0, -0.25],
  ArrowLeft: [-0.02, 0],
  ArrowRight: [0.02, 0],
  PageUp: [0, 1],
  PageDown: [0, -1],
  Home: [0, -99],
  End: [0, 99],
};

const placeOf = (j, count) => j / Math.max(1, count - 1);
const spellShape = (points) =>
  points.map((point) => point.map((value) => Number(value.toFixed(3))).join("_")).join(",");

// Short, since the field that holds a list is limited.
const spellList = (values) =>
  values.map((value) => (value && value < 0.001 ? value.toExponential() : value)).join(" ");

function heightAt(points, place) {
  const next = points.findIndex(([across]) => across >= place);
  const [[x0, y0], [x1, y1]] = points.slice(Math.max(1, next) - 1);
  return y0 + ((y1 - y0) * (place - x0)) / (x1 - x0);
}

// The ends of the curve, and then its corners, the sharpest first. A straight one is cut evenly.
function pointsAlong(sigma, count) {
  const heights = sigma.map((value) => clamp(Math.log10(value), LOWEST_DECADE, 0));
  const curve = heights.map((height, j) => [placeOf(j, sigma.length), height]);
  const points = [curve[0], [1, heights.at(-1)]];
  while (points.length < count) {
    const gap = (place) => Math.min(...points.map(([other]) => Math.abs(place - other)));
    const need = ([place, height]) => {
      const miss = Math.abs(height - heightAt(points, place));
      return miss > CORNER ? 1 + miss : gap(place) * (height > LOWEST_DECADE ? 1 : 0.01);
    };
    const free = curve.filter(([place]) => gap(place) >= POINT_GAP / 2);
    if (!free.length) break;
    points.push(free.reduce((best, point) => (need(point) > need(best) ? point : best)));
    points.sort(([a], [b]) => a - b);
  }
  return points;
}

function effectiveDimension(sigma, nu) {
  const weights = sigma.map((value) => value && (value / Math.hypot(value, nu)) ** 2);
  return weights.reduce((sum, weight) => sum + weight) / weights[0];
}

// `move` gets the pixels gone since the press, once they are more than a click's tremble.
function onDrag(target, begin, end) {
  target.onpointerdown = (down) => {
    if (down.button || target.matches(":has(input:focus)")) return;
    down.preventDefault();
    const move = begin();
    target.dragged = false;
    target.setPointerCapture(down.pointerId);
    target.onpointermove = ({ clientX, clientY }) => {
      const gone = [clientX - down.clientX, clientY - down.clientY];
      target.dragged ||= Math.hypot(...gone) > 2;
      if (target.dragged) move(...gone);
    };
  };
  target.onlostpointercapture = () => {
    target.onpointermove = null;
    end();
  };
}

export class SpectrumEditor {
  // `report` gets the settings that the visitor has changed, spelled as in a link.
  constructor(parent, report) {
    this.root = element("div", "sv-spectrum", parent);
    Object.assign(this.root, { role: "group", ariaLabel: "The singular values" });
    this.reading = element("p", "", this.root);
    this.area = element("div", "sv-spectrum-area", this.root);
    this.drawing = element("div", "sv-spectrum-drawing", this.area, "<svg></svg>");
    this.drawing.ariaHidden = "true";
    this.drawing.onclick = (event) => this.addPoint(event);
    element("div", "sv-spectrum-y", this.area, "Singular value σ<sub>j</sub>");
    this.xTitle = element("div", "sv-spectrum-x", this.area, "Index j");
    Object.assign(this, { report, handles: [], changes: {} });
    this.makePenalty();
    new ResizeObserver(() => this.draw()).observe(this.area);
    // A change of theme raises no event that a component could hear.
    const watch = setInterval(() => {
      if (this.root.isConnected) followTheme(this.root);
      else clearInterval(watch);
    }, EDITOR_WATCH_MS);
  }

  // `shape` is set if the spectrum was drawn. `movable` lists what may change: "shape" and "nu".
  // A `listed` spectrum was typed value by value, and stays a list of as many when it is dragged.
  update({ sigma, shape, listed, nu, movable, size = 13 }) {
    if (Object.keys(this.changes).length) return;
    const drawn = shape?.split(",").map((point) => point.split("_").map(Number));
    const offered = movable.includes("shape") && sigma[0] <= 1 && sigma.length > 1;
    Object.assign(this, { sigma, nu, movable, size });
    const count = listed && sigma.length <= MOST_LISTED_POINTS ? sigma.length : OFFERED_POINTS;
    this.points = offered ? (drawn ?? pointsAlong(sigma, count)) : [];
    this.list = listed ? { sigma, points: structuredClone(this.points) } : null;
    if (drawn) this.follow(drawn);

    const decades = [this.sigma[0], this.sigma.findLast(Boolean), nu]
      .filter(Boolean)
      .map(Math.log10);
    const top = Math.ceil(Math.max(...decades) - 1e-4);
    const bottom = clamp(Math.floor(Math.min(...decades) - 0.3), top + LOWEST_DECADE, top - 4);
    this.range = [Math.min(bottom, nu ? Math.floor(Math.log10(nu)) : bottom), top];
    this.draw();
  }

  follow(points) {
    const { list } = this;
    this.sigma = this.sigma.map((_, j, { length }) => {
      const height = heightAt(points, placeOf(j, length));
      if (!list) return 10 ** height;
      const raised = height - heightAt(list.points, placeOf(j, length));
      if (Math.abs(raised) < 1e-9) return list.sigma[j];
      const value = Math.min(1, Math.max(list.sigma[j], 10 ** LOWEST_DECADE) * 10 ** raised);
      return Number(value.toPrecision(2));
    });
  }

  makePenalty() {
    this.pill = element("label", "sv-penalty", this.area, "<span>ν =</span>");
    const input = element("input", "", this.pill);
    Object.assign(input, { ariaLabel: "Regularisation ν", inputMode: "decimal", name: "nu" });
    const move = (decade) => {
      this.nu = Number((10 ** clamp(decade, ...this.range)).toPrecision(2));
      this.changes.nu = input.value = String(this.nu);
      this.draw();
    };
    const decade = () => Math.max(Math.log10(this.nu), this.range[0]);
    const begin = () => {
      const from = this.box.y.pixel(10 ** decade());
      return (_, down) => move(Math.log10(this.box.y.value(from + down)));
    };
    onDrag(this.pill, begin, () => this.letGo());
    this.pill.onclick = (event) => {
      if (this.pill.dragged) return event.preventDefault();
      if (document.activeElement !== input) input.select();
    };
    input.onchange = () => this.report({ nu: input.value });
    input.onkeydown = (event) => {
      if (!/^(Arrow|Page)(Up|Down)$/.test(event.key)) return;
      move(decade() + NUDGES[event.key][1]);
      this.afterKey(event);
    };
    this.penalty = input;
  }

  makeHandle(k) {
    const handle = Object.assign(element("div", "sv-handle", this.area), {
      role: "slider",
      tabIndex: 0,
      ariaLabel: `Point ${k + 1} of the spectrum. Enter adds a point, and Delete removes this one`,
      ariaOrientation: "vertical",
      ariaValueMin: LOWEST_DECADE,
      ariaValueMax: 0,
    });
    const begin = () => {
      const [x, y] = this.pixels(this.points[k]);
      return (across, down) => this.movePoint(k, this.pointAt(x + across, y + down));
    };
    onDrag(handle, begin, () => this.letGo());
    handle.ondblclick = () => this.removePoint(k);
    handle.onkeydown = (event) => {
      const [point, nudge] = [this.points[k], NUDGES[event.key]];
      const neighbour = this.points[k + 1] ?? this.points[k - 1];
      if (["Delete", "Backspace"].includes(event.key)) this.removePoint(k);
      if (event.key === "Enter")
        this.insert(point.map((value, axis) => (value + neighbour[axis]) / 2));
      if (!nudge) return;
      this.movePoint(k, [point[0] + nudge[0], point[1] + nudge[1]]);
      this.afterKey(event);
    };
    return handle;
  }

  pixels([place, height]) {
    const { x, y } = this.box;
    return [x.from + place * (x.to - x.from), y.within(y.pixel(10 ** height))];
  }

  pointAt(left, top) {
    const { x, y } = this.box;
    return [(left - x.from) / (x.to - x.from), Math.log10(y.value(y.within(top)))];
  }

  addPoint({ clientX, clientY }) {
    const { left, top } = this.area.getBoundingClientRect();
    this.insert(this.pointAt(clientX - left, clientY - top));
  }

  insert(point) {
    const { points } = this;
    const k = points.findIndex(([place]) => place > point[0]);
    if (this.list || k < 1 || points.length >= MOST_POINTS) return;
    if (points[k][0] - points[k - 1][0] < 2 * POINT_GAP) return;
    points.splice(k, 0, point);
    this.movePoint(k, point);
    this.letGo();
  }

  removePoint(k) {
    if (this.list || !(this.points[k - 1] && this.points[k + 1])) return;
    this.points.splice(k, 1);
    this.movePoint(k, this.points[k]);
    this.letGo();
  }

  // Singular values only fall, so a point pushes its neighbours along.
  movePoint(k, [across, height]) {
    const { points } = this;
    const [before, after] = [points[k - 1]?.[0] + POINT_GAP, points[k + 1]?.[0] - POINT_GAP];
    if (before <= after && !this.list) points[k][0] = clamp(across, before, after);
    points[k][1] = clamp(height, LOWEST_DECADE, 0);
    for (const [j, point] of points.entries())
      point[1] = (j < k ? Math.max : Math.min)(point[1], points[k][1]);
    this.follow(points);
    if (this.list) this.changes.typed = spellList(this.sigma);
    else Object.assign(this.changes, { data: "drawn", shape: spellShape(points) });
    this.draw();
  }

  afterKey(event) {
    event.preventDefault();
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.letGo(), KEY_PAUSE_MS);
  }

  letGo() {
    const { changes } = this;
    this.changes = {};
    if (Object.keys(changes).length) this.report(changes);
  }

  draw() {
    const { root, sigma, nu, points } = this;
    if (!sigma || !root.clientWidth) return;
    const effective = Math.round(effectiveDimension(sigma, nu));
    const words = `Effective dimension d<sub>e</sub> = <b>${effective}</b> of ${sigma.length}`;
    setHtml(this.reading, nu === null ? "" : words);
    const look = lookOf(root, { fill: true, size: this.size });
    const panel = {
      x: { title: "j", scale: "linear", range: [1, Math.max(2, sigma.length)] },
      y: { title: "σ", scale: "log", range: this.range },
    };
    const foot = footHeight(panel, root.clientWidth, look);
    this.box = geometry(panel, root.clientWidth, this.area.clientHeight, foot, look);
    const { x, y } = this.box;
    followTheme(root);
    root.classList.toggle("sv-drawable", points.length > 0);
    setPixels(root, { fontSize: look.size });
    setPixels(this.xTitle, { left: x.from, width: x.to - x.from });

    const level = nu ? y.within(y.pixel(nu)) : y.from;
    const curve = (values) =>
      values.map((value, j) => `${x.pixel(j + 1).toFixed(1)},${y.pixel(value).toFixed(1)}`);
    const [width, height] = [x.to - x.from, y.from - y.to + 2];
    setHtml(
      this.drawing.firstChild,
      `${axesDrawing(this.box, { ...look, ink: "currentColor" })}
      <svg x="${x.from}" y="${y.to - 2}" width="${width}" height="${height}"
        viewBox="${x.from} ${y.to - 2} ${width} ${height}">
        <polyline class="sv-damped" points="${curve(sigma)}"/>
        <polyline points="${curve(sigma.filter((value) => value >= nu))}"/>
        ${nu ? `<path class="sv-nu" d="M${x.from} ${level}H${x.to}"/>` : ""}
      </svg>`,
    );

    this.pill.hidden = nu === null;
    this.pill.inert = !this.movable.includes("nu");
    setPixels(this.pill, {
      top: Math.min(level, y.from - 14),
      right: root.clientWidth - x.to + 22,
    });
    if (document.activeElement !== this.penalty) this.penalty.value = nu;
    this.penalty.style.width = `${Math.max(3, String(nu).length) + 0.5}ch`;

    while (this.handles.length > points.length) this.handles.pop().remove();
    for (const [k, point] of points.entries()) {
      this.handles[k] ??= this.makeHandle(k);
      const [left, top] = this.pixels(point);
      const j = 1 + Math.round(point[0] * (sigma.length - 1));
      setPixels(this.handles[k], { left, top });
      this.handles[k].ariaValueNow = point[1].toFixed(2);
      this.handles[k].ariaValueText = `singular value ${j} is ${(10 ** point[1]).toPrecision(2)}`;
    }
  }
}
