// Everything that touches Plotly.

import { inFrame, moves } from "./frames.js";

const RETRY_MS = 1500;
const CONFIG = { displayModeBar: false, responsive: false, showTips: false };
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
const CLEAR = "rgba(0,0,0,0)";

export function loadPlotly(url) {
  window.sketchvizPlotly ??= new Promise(function attempt(resolve) {
    if (!url) return resolve(window.Plotly);
    const script = Object.assign(document.createElement("script"), { src: url });
    script.onload = () => resolve(window.Plotly);
    // A room's network drops requests, and no later update may come to ask again.
    script.onerror = () => {
      script.remove();
      setTimeout(attempt, RETRY_MS, resolve);
    };
    document.head.append(script);
  });
  return window.sketchvizPlotly;
}

function axisLayout({ scale, range }, tickLabels) {
  return {
    ...tickLabels,
    type: scale === "linear" ? "linear" : "log",
    range: [...range],
    fixedrange: true,
    automargin: false,
    zeroline: false,
    showline: true,
    tickangle: 0,
    gridcolor: "rgba(128,128,128,0.18)",
    linecolor: "rgba(128,128,128,0.6)",
  };
}

export class Curves {
  constructor(target) {
    this.target = target;
    target.role = "img";
  }

  draw(plotly, { panel, box, look }, moment) {
    Object.assign(this, { plotly, panel });
    this.target.ariaLabel = panel.spoken;
    const data = panel.traces.map((trace) => {
      const { meta, line, marker, ...drawn } = trace;
      if (line) drawn.line = { ...line, width: line.width * look.weight ** 2 };
      if (marker) drawn.marker = { ...marker, size: marker.size * look.weight };
      return { ...drawn, ...inFrame(trace, moment) };
    });
    const layout = {
      width: box.width,
      height: box.height,
      margin: { ...box.margin, autoexpand: false },
      font: { color: look.ink, size: look.size, family: look.family },
      xaxis: axisLayout(panel.x, box.xTicks),
      yaxis: axisLayout(panel.y, box.yTicks),
      showlegend: false,
      dragmode: false,
      paper_bgcolor: CLEAR,
      plot_bgcolor: CLEAR,
    };
    return plotly.react(this.target, data, layout, CONFIG);
  }

  show(moment) {
    const traces = this.panel?.traces.flatMap((trace, k) => (moves(trace) ? [k] : []));
    if (!traces?.length) return;
    const data = traces.map((k) => inFrame(this.panel.traces[k], moment));
    // A frame that a newer one overtakes is rejected, which is no error.
    this.plotly.animate(this.target, { data, traces }, AT_ONCE).catch(() => {});
  }

  remove() {
    this.plotly?.purge(this.target);
  }
}
