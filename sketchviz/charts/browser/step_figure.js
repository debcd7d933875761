// A step's figure: a board of formulas, a chart with its player, and the diagram of the sketch.

import { Chart } from "./chart.js";
import { diagramDrawing } from "./diagram.js";
import { element, nearestIndex, setHtml } from "./dom.js";
import { fitFormula, inStep, loadMathsFont } from "./formulas.js";

const PHONE_BELOW = 600;
const ANSWER_COLOUR = "#1f2430"; // the palette's ink
const SAME_SHARE = 0.005;
const answerText = (value) =>
  Number(value.toPrecision(4)).toLocaleString("en", { maximumSignificantDigits: 4 });

// A scene names its curves and pictures by their place in `parts`.
function assembled({ chart, player }, parts) {
  const whole = (list) => list?.map(({ part, ...look }) => ({ ...parts[part], ...look }));
  return {
    ...chart,
    player: chart.player && { ...chart.player, autoplay: player === "plays" },
    panels: chart.panels.map((panel) => ({
      ...panel,
      traces: whole(panel.traces),
      pictures: whole(panel.pictures),
    })),
  };
}

// Draws the answer as a line, widening the axis a little if need be. Returns a remark.
function markAnswer(spec, { isOn, value, name }) {
  const panel = spec.panels.findLast(({ traces }) => traces);
  const { scale, range } = panel[isOn];
  const [at, span] = [scale === "linear" ? value : Math.log10(value), range[1] - range[0]];
  if (!(at > range[0] - span / 2 && at < range[1] + span / 2)) return "That is off the chart.";
  const widened = [Math.min(range[0], at - span / 30), Math.max(range[1], at + span / 30)];
  if (at < range[0] || at > range[1]) panel[isOn] = { ...panel[isOn], range: widened };
  const label = `${name}: ${answerText(value)}`;
  const rule = { label, axis: isOn, at: value, along: 0.75, side: "after", lit: true };
  panel.rules = [{ ...rule, colour: ANSWER_COLOUR }, ...panel.rules];
  return "";
}

// The frame nearest to the answer, and a remark if it is not the very one.
function frameOfAnswer({ values, captions }, { value }) {
  const byRatio = value > 0 && values.every((each) => each > 0);
  const far = (each) => Math.abs(byRatio ? Math.log(each / value) : each - value);
  const frame = nearestIndex(values, far);
  const same = Math.abs(values[frame] - value) <= SAME_SHARE * Math.abs(value);
  return [
    frame,
    same ? "" : `The chart’s nearest is ${captions[frame].replaceAll(" ", "&nbsp;")}.`,
  ];
}

export class StepFigure {
  constructor(parent, host, onMove) {
    Object.assign(this, { host, onMove, remark: "" });
    this.root = element("div", "sv-figure", parent);
    const top = element("div", "sv-figure-top", this.root);
    this.tools = element("div", "sv-figure-tools", top);
    this.smallDiagram = element("div", "sv-diagram", top);
    this.waiting = Object.assign(element("p", "sv-waiting", this.root), { role: "status" });
    this.board = element("div", "sv-maths sv-board", this.root);
    this.largeDiagram = element("div", "sv-diagram sv-large", this.root);
    this.chartBox = element("div", "sv-chart-box", this.root);
    this.chart = new Chart(this.chartBox);
    this.footnote = element("p", "sv-footnote", this.root);
    this.width = this.root.clientWidth;
    new ResizeObserver(() => requestAnimationFrame(() => this.resized())).observe(this.root);
  }

  tool(label, onclick) {
    return Object.assign(element("button", "", this.tools, label), { type: "button", onclick });
  }

  wait(error) {
    this.scene = null;
    this.chart.playhead.stop();
    this.root.dataset.holds = "nothing";
    this.chart.root.dataset.state = "running";
    this.waiting.textContent = error || "Computing this figure…";
    setHtml(this.smallDiagram, "");
  }

  // A scene that is only `redrawn` stays at its frame. Otherwise an `answer` may move it.
  show(scene, parts, { name, answer, redrawn, present }) {
    const spec = assembled(scene, parts);
    let frame = spec.player?.start ?? 0;
    this.remark = answer && answer.isOn !== "player" ? markAnswer(spec, answer) : "";
    if (answer?.isOn === "player") [frame, this.remark] = frameOfAnswer(spec.player, answer);
    this.answerFrame = answer?.isOn === "player" ? frame : null;
    this.answerRemark = this.remark;
    const held = redrawn || (name === this.props?.name && answer && answer.isOn !== "player");
    if (held && spec.player)
      frame = Math.min(this.chart.playhead.index, spec.player.values.length - 1);

    const board = scene.board.some(Boolean);
    const holds = [board && "board", spec.panels.length && "panels"].filter(Boolean).join(" ");
    this.root.dataset.holds = holds || "diagram";
    this.waiting.textContent = "";
    const recorded = scene.timed && `Times were recorded earlier, on ${this.host.recordedOn}.`;
    setHtml(this.footnote, [scene.credit, recorded].filter(Boolean).join(" "));
    Object.assign(this, { scene, text: JSON.stringify(spec) });
    const onMove = (index) => this.showFrame(index);
    const { plotlyUrls } = this.host;
    const locked = scene.player === "hidden";
    this.props = { name, frame, present, locked, plotlyUrls, onMove, fill: true, bare: true };
    this.update(frame);
    requestAnimationFrame(() => setTimeout(() => loadMathsFont(this.host.fontUrl)));
  }

  update(frame) {
    const compact = this.root.clientWidth < PHONE_BELOW;
    this.size = compact ? 13 : this.props.present ? 20 : 16;
    this.chart.playhead.stop();
    this.showFrame(frame); // first, since the chart takes the room that the rest leaves
    this.chart.update(this.text, { ...this.props, frame, compact, size: this.size });
  }

  resized() {
    if (!this.scene || !this.root.isConnected || this.width === this.root.clientWidth) return;
    this.width = this.root.clientWidth;
    this.update(this.chart.playhead.index);
  }

  showFrame(frame) {
    if (!this.scene) return;
    const { board, diagram, shape } = this.scene;
    setHtml(this.board, inStep(board, frame));
    fitFormula(this.board);
    const large = this.root.dataset.holds === "diagram";
    const draw = (room) => diagramDrawing(diagram, shape, inStep(shape, frame), room);
    const corner = { width: 25 * this.size, height: 88, size: 0.88 * this.size };
    setHtml(this.smallDiagram, diagram && !large ? draw(corner) : "");
    if (large) {
      const { clientWidth: width, clientHeight: height } = this.largeDiagram;
      setHtml(
        this.largeDiagram,
        draw({ width, height: 0.9 * height, size: Math.min(1.2 * this.size, width / 32) }),
      );
    }
    this.remark = [null, frame].includes(this.answerFrame) ? this.answerRemark : "";
    this.onMove(frame);
  }
}
