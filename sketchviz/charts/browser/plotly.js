// The curves and grid of a panel, which Plotly draws.

import { inFrame, moves } from "./frames.js";

const CONFIG = {
  displayModeBar: false,
  responsive: false,
  showTips: false,
  doubleClick: false,
  showAxisDragHandles: false,
};
const AT_ONCE = {
  mode: "immediate",
  transition: { duration: 0 },
  frame: { duration: 0, redraw: false },
};
const DENSE = 150;
const CLEAR = "rgba(0,0,0,0)";

// The panel writes the ticks' labels itself: Plotly would have the page laid out to measure each.
function axisLayout({ log, range }, { tickvals }) {
  return {
    tickvals,
    showticklabels: false,
    type: log ? "log" : "linear",
    range: [...range],
    automargin: false,
    zeroline: false,
    showline: true,
    ticks: "",
    gridcolor: "rgba(128,128,128,0.18)",
    linecolor: "rgba(128,128,128,0.6)",
  };
}

// Plotly makes an element of each marker, so in a dense cloud those that others hide are left out.
function visible(trace, moment, box) {
  const { x, y } = inFrame(trace, moment);
  if (trace.mode !== "markers" || y.length < DENSE) return { x, y };
  const cell = (scale, value) => Math.round((5 * scale.pixel(value)) / trace.marker.size);
  const last = new Map(y.map((_, k) => [`${cell(box.x, x[k])} ${cell(box.y, y[k])}`, k]));
  const kept = [...last.values()];
  return { x: kept.map((k) => x[k]), y: kept.map((k) => y[k]) };
}

export class Curves {
  // `zoomTo` gets the two ranges that the mouse has boxed, or null after a double click.
  constructor(target, zoomTo) {
    Object.assign(this, { target, zoomTo });
    target.ariaHidden = "true"; // the panel has a summary
  }

  draw(plotly, { panel, box, look, zoomable }, moment) {
    const first = !this.plotly;
    Object.assign(this, { plotly, panel, box });
    const data = panel.traces.map((trace) => {
      const { meta, line, marker, ...drawn } = trace;
      if (line) drawn.line = { ...line, width: line.width * look.weight ** 2 };
      if (marker) drawn.marker = { ...marker, size: marker.size * look.weight };
      return { ...drawn, ...visible(trace, moment, box) };
    });
    const layout = {
      width: box.width,
      height: box.height,
      margin: { ...box.margin, autoexpand: false },
      font: { color: look.ink, size: look.size, family: look.family },
      xaxis: axisLayout(box.x, box.xTicks),
      yaxis: axisLayout(box.y, box.yTicks),
      showlegend: false,
      dragmode: zoomable ? "zoom" : false,
      paper_bgcolor: CLEAR,
      plot_bgcolor: CLEAR,
    };
    // Plotly would draw equal arrays again, and a change often leaves a panel as it was.
    const wanted = JSON.stringify([data, layout]);
    if (wanted === this.onScreen) return null;
    this.onScreen = wanted;
    const drawn = plotly.react(this.target, data, layout, CONFIG);
    if (first) {
      const ranges = () => ["xaxis", "yaxis"].map((axis) => [...this.target.layout[axis].range]);
      this.target.on("plotly_relayout", () => this.zoomTo(ranges()));
      this.target.on("plotly_doubleclick", () => this.zoomTo(null));
    }
    return drawn;
  }

  show(moment) {
    const traces = this.panel?.traces.flatMap((trace, k) => (moves(trace) ? [k] : []));
    if (!traces?.length) return;
    const data = traces.map((k) => visible(this.panel.traces[k], moment, this.box));
    this.onScreen = null;
    // A frame that a newer one overtakes is rejected, which is no error.
    this.plotly.animate(this.target, { data, traces }, AT_ONCE).catch(() => {});
  }

  remove() {
    this.plotly?.purge(this.target);
  }
}
