// The curves of a panel, which Plotly draws.

import { visible } from "./frames.js";

const CONFIG = {
  displayModeBar: false,
  responsive: false,
  showTips: false,
  doubleClick: false,
  showAxisDragHandles: false,
};
const CLEAR = "rgba(0,0,0,0)";

// The panel draws the axes itself: Plotly would have the page laid out to measure each label.
const axisLayout = ({ log, range }) => ({
  type: log ? "log" : "linear",
  range: [...range],
  visible: false,
});

export class Curves {
  // `zoomTo` gets the two ranges that the mouse has boxed, or null after a double click.
  constructor(target, zoomTo) {
    Object.assign(this, { target, zoomTo });
    target.ariaHidden = "true"; // the panel has a summary
  }

  draw(plotly, { panel, box, look, zoomable }, moment) {
    const first = !this.plotly;
    this.plotly = plotly;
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
      xaxis: axisLayout(box.x),
      yaxis: axisLayout(box.y),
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
      this.target.on("plotly_relayout", (changes) => {
        if (Object.keys(changes).length) this.zoomTo(ranges());
      });
      this.target.on("plotly_doubleclick", () => this.zoomTo(null));
    }
    return drawn;
  }

  // The curves alone: a heat map stays.
  setHidden(hidden) {
    this.target.querySelector(".scatterlayer")?.setAttribute("opacity", hidden ? 0 : 1);
  }

  remove() {
    this.plotly?.purge(this.target);
  }
}
