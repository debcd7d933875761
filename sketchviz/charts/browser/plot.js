// A panel with axes: Plotly draws the curves, and the words and handles lie over them.

import { annotate, labelCandidates, namedTraces } from "./annotations.js";
import { clamp, element, prefers, setHtml, setPixels, textWidth } from "./dom.js";
import { draft } from "./draft.js";
import { moves } from "./frames.js";
import { footHeight, geometry } from "./geometry.js";
import { FrameHandle, PointHandle } from "./handles.js";
import { swatch } from "./marks.js";
import { Curves } from "./plotly.js";
import { axesDrawing } from "./ticks.js";

export class Plot {
  constructor(root, playhead, redraw) {
    this.playhead = playhead;
    this.legend = element("div", "sv-legend", root);
    this.body = element("div", "sv-body", root);
    const under = element("div", "sv-over", this.body, "<svg></svg>");
    this.curves = new Curves(element("div", "sv-plot", this.body), (ranges) => {
      this.zoom = ranges && { ranges, axes: this.axes };
      redraw();
    });
    const over = element("div", "sv-over", this.body, "<svg></svg>");
    under.ariaHidden = over.ariaHidden = this.legend.ariaHidden = "true"; // the summary says it all
    [this.grid, this.marks] = [under.firstChild, over.firstChild];
    [this.xTitle, this.yTitle, this.labels] = ["x-title", "y-title", "labels"].map((name) =>
      element("div", `sv-${name}`, over),
    );
    this.handles = [];
  }

  set(panel, { look, player, locked }) {
    this.axes = panel.x.title + panel.y.title;
    if (this.zoom?.axes !== this.axes) this.zoom = null;
    const [x, y] = [panel.x, panel.y].map((axis, k) => ({
      ...axis,
      range: this.zoom?.ranges[k] ?? axis.range,
    }));
    Object.assign(this, { panel: { ...panel, x, y }, look, player });
    const draggable =
      player && !locked
        ? [
            ...panel.rules.filter((rule) => rule.handle).map((rule) => ({ rule })),
            ...panel.traces.filter((trace) => trace.meta.handle).map((trace) => ({ trace })),
          ]
        : [];
    this.draggable = panel.point ? [...draggable, { point: panel.point }] : draggable;
    // A drag that just misses a handle must not zoom, and a finger's drag is a scroll.
    this.zoomable = !this.draggable.length && !panel.equal && !prefers("(pointer: coarse)");
    // A handle outlives a redraw, since it may be in someone's hand or hold the focus.
    const kept = this.draggable.map(({ point }, k) => {
      const Kind = point ? PointHandle : FrameHandle;
      return this.handles[k] instanceof Kind ? this.handles[k] : new Kind(this.body, this.playhead);
    });
    for (const handle of this.handles) if (!kept.includes(handle)) handle.knob.remove();
    this.handles = kept;
    setHtml(this.legend, "");
  }

  foot() {
    return footHeight(this.panel, this.body.clientWidth, this.look);
  }

  measure(foot, shorter = 0) {
    const { clientWidth, clientHeight } = this.body;
    this.box = geometry(
      this.panel,
      clientWidth,
      Math.max(60, clientHeight - shorter),
      foot,
      this.look,
    );
    for (const [k, handle] of this.handles.entries()) handle.fit(this.draggable[k], this);
  }

  // A curve is named at its end if there is room at all these moments, or else in the legend.
  chooseLabels(foot, moments) {
    this.measure(foot, this.look.line);
    this.labelled = labelCandidates(this.panel);
    for (const moment of this.labelled.length ? moments : []) {
      const crowded = this.annotated(moment).labels.filter((label) => label.crowded);
      this.labelled = this.labelled.filter(
        (trace) => !crowded.some(({ owner }) => owner === trace),
      );
    }
  }

  writeLegend() {
    const listed = namedTraces(this.panel).filter((trace) => !this.labelled.includes(trace));
    setHtml(
      this.legend,
      listed.map((trace) => `<span>${swatch(trace)}${trace.meta.label}</span>`).join(""),
    );
  }

  annotated(moment, choices) {
    const knobs = this.handles.map((handle) => handle.placeAt(moment));
    return annotate({ ...this, moment, knobs, choices });
  }

  draw(moment) {
    const { x, y, width, height, side, tickWidth } = this.box;
    setHtml(this.grid, axesDrawing(this.box, this.look));
    setHtml(this.xTitle, this.panel.x.title);
    setHtml(this.yTitle, this.panel.y.title);
    // Each title is centred on its axis, unless it needs more room than that.
    const centred = (title, { least, most }, room) => {
      const half = Math.min(room / 2, 0.53 * textWidth(title, this.look.font) + 2);
      return [clamp((least + most) / 2, half, room - half) - half, 2 * half];
    };
    const [left, across] = centred(this.panel.x.title, x, width);
    const [top, up] = centred(this.panel.y.title, y, height);
    setPixels(this.xTitle, { left, width: across, top: y.from + this.look.line + 5 });
    setPixels(this.yTitle, { top, height: up, left: x.from - side, width: side - tickWidth });
    this.choices = new Map();
    this.drafted = true;
    this.showOverlay(moment);
  }

  show(moment) {
    this.drafted ||= this.panel.traces.some(moves);
    this.showOverlay(moment);
  }

  // Plotly takes over from the draft.
  finish(plotly) {
    if (!this.drafted) return null;
    const drawn = this.curves.draw(plotly, this, this.moment);
    this.drafted = false;
    this.showOverlay(this.moment);
    return drawn;
  }

  showOverlay(moment) {
    this.moment = moment;
    for (const handle of this.handles) handle.show(moment);
    const { marks, labels } = this.annotated(moment, this.choices);
    const curves = this.drafted ? draft(this.panel, moment, this.box, this.look.weight) : "";
    this.curves.setHidden(this.drafted);
    setHtml(this.marks, curves + marks);
    setHtml(
      this.labels,
      labels
        .map(
          ({ left, top, colour, html, owner }) =>
            `<span class="sv-label${owner.faded ? " sv-faded" : ""}" style="left:${left}px;top:${top}px;--colour:${colour}">${html}</span>`,
        )
        .join(""),
    );
  }

  remove() {
    this.curves.remove();
  }
}
