// The one chart component: Plotly panels with a player. It also runs in exported HTML files.

const PLAY_SECONDS = 6;
const SLOWEST_FRAME_MS = 450;
const RETRY_MS = 1500;
const CONFIG = { displayModeBar: false, responsive: false, showTips: false };
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
const ICONS = {
  play: "M7 4l13 8-13 8z",
  pause: "M6 4h4v16H6zM14 4h4v16h-4z",
  back: "M5 5h3v14H5zM20 5v14L9 12z",
  forward: "M16 5h3v14h-3zM4 5v14l11-7z",
};

const prefers = (query) => window.matchMedia(query).matches;
const icon = (name) => `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;

function loadPlotly(url) {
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

// The x and y of a trace in one frame.
function inFrame(trace, index, position) {
  const { x, y, reveal } = trace.meta ?? {};
  const points = { x: x?.[index] ?? trace.x, y: y?.[index] ?? trace.y };
  if (reveal && position !== undefined) {
    points.y = points.y.map((value, k) => (reveal[k] <= position ? value : null));
  }
  return points;
}

class Chart {
  constructor(parent) {
    this.root = document.createElement("div");
    this.root.className = "sv-chart";
    this.root.innerHTML = `
      <div class="sv-panels"></div>
      <div class="sv-bar">
        <div class="sv-player" role="group" aria-label="Player">
          <button type="button" class="sv-back" aria-label="Step back">${icon("back")}</button>
          <button type="button" class="sv-play"></button>
          <button type="button" class="sv-forward" aria-label="Step forward">${icon("forward")}</button>
          <input type="range" class="sv-scrubber" min="0" step="1">
          <span class="sv-caption"></span>
        </div>
        <button type="button" class="sv-image">Save image</button>
      </div>`;
    parent.append(this.root);
    const part = (name) => this.root.querySelector(`.sv-${name}`);
    [this.panels, this.bar, this.playButton, this.scrubber, this.caption] =
      ["panels", "player", "play", "scrubber", "caption"].map(part);

    this.index = 0;
    this.pause();
    part("back").onclick = () => this.seek(this.index - 1);
    part("forward").onclick = () => this.seek(this.index + 1);
    part("image").onclick = () => this.saveImage();
    this.playButton.onclick = () => (this.playing ? this.pause() : this.play());
    this.scrubber.oninput = () => this.seek(Number(this.scrubber.value));
    this.scrubber.onkeydown = (event) => {
      if (event.key !== " ") return;
      event.preventDefault();
      this.playButton.click();
    };

    const resized = new ResizeObserver(() => this.redrawIfLookChanged());
    resized.observe(this.panels);
    // A change of theme raises no event that a component could listen to.
    const watch = setInterval(() => {
      if (this.root.isConnected) return this.redrawIfLookChanged();
      clearInterval(watch);
      resized.disconnect();
      this.pause();
      for (const panel of this.panels.children) this.plotly?.purge(panel);
    }, 700);
  }

  async update(data) {
    // Streamlit awaits an import before each update, and imports resolve in any order.
    if (data.serial < this.data?.serial) return;
    const unchanged = this.data?.spec === data.spec && this.data.present === data.present;
    this.data = data;
    this.root.dataset.state = data.running ? "running" : "done";
    if (unchanged) return;
    this.plotly = await loadPlotly(data.plotlyUrl);
    if (this.data.spec !== data.spec) return;

    const before = this.player;
    this.player = JSON.parse(data.spec).player;
    this.bar.hidden = !this.player;
    if (this.player) {
      const { values, start, label, autoplay } = this.player;
      const sameSweep = before?.start === start && String(before.values) === String(values);
      if (!sameSweep && !this.playing) this.index = start;
      this.index = Math.min(this.index, values.length - 1);
      this.scrubber.max = values.length - 1;
      this.scrubber.setAttribute("aria-label", label);
      if (autoplay && !before && !prefers("(prefers-reduced-motion: reduce)")) {
        this.index = 0;
        this.play(start);
      }
    } else {
      this.pause();
    }
    this.draw();
  }

  look() {
    const ink = getComputedStyle(this.root).color;
    const dark = Number(ink.match(/[\d.]+/)?.[0]) > 128;
    return { dark, width: this.panels.clientWidth, height: window.innerHeight };
  }

  redrawIfLookChanged() {
    if (this.drawnLook && this.drawnLook !== JSON.stringify(this.look())) this.draw();
  }

  draw() {
    const look = this.look();
    this.drawnLook = JSON.stringify(look);
    let text = this.data.spec;
    if (look.dark) {
      const { onDark } = JSON.parse(text);
      text = text.replace(/"(#[0-9a-f]{6})/g, (all, colour) => `"${onDark[colour] ?? colour}`);
    }
    const { figures, summaries } = JSON.parse(text);
    this.figures = figures;
    this.root.style.colorScheme = look.dark ? "dark" : "light";
    this.root.classList.toggle("sv-present", Boolean(this.data.present));
    while (this.panels.children.length > figures.length) {
      this.plotly.purge(this.panels.lastChild);
      this.panels.lastChild.remove();
    }
    while (this.panels.children.length < figures.length) {
      this.panels.append(Object.assign(document.createElement("div"), { role: "img" }));
    }
    const drawn = figures.map((figure, k) => {
      const panel = this.panels.children[k];
      panel.setAttribute("aria-label", summaries[k]);
      const data = figure.data.map((trace) => this.styled(trace));
      return this.plotly.react(panel, data, this.fitted(figure.layout, panel), CONFIG);
    });
    this.showPosition();
    Promise.all(drawn).then(() => {
      this.root.dataset.draws = Number(this.root.dataset.draws ?? 0) + 1;
    });
  }

  styled(trace) {
    const { meta, ...drawn } = { ...trace, ...inFrame(trace, this.index, this.position()) };
    if (!this.data.present) return drawn;
    if (drawn.line) drawn.line = { ...drawn.line, width: drawn.line.width * 1.9 };
    if (drawn.marker) drawn.marker = { ...drawn.marker, size: drawn.marker.size * 1.4 };
    return drawn;
  }

  fitted(layout, panel) {
    const size = this.data.present ? 18 : 13;
    const family = getComputedStyle(this.root).fontFamily;
    const titled = (part) => ({ ...part, title: { ...part.title, font: { size: size + 1 } } });
    const width = panel.clientWidth;
    return {
      ...layout,
      width,
      height: panel.clientHeight,
      font: { ...layout.font, size, family },
      title: { ...layout.title, font: { size: size + 2, weight: 600 }, xref: "container", x: 0.01 },
      margin: { ...layout.margin, t: 2 * size + 6 },
      xaxis: titled(layout.xaxis),
      yaxis: titled(layout.yaxis),
      // On a touch screen a drag should scroll the page, not zoom the chart.
      dragmode: prefers("(pointer: coarse)") ? false : "zoom",
      uirevision: layout.xaxis.title.text + layout.yaxis.title.text,
    };
  }

  position() {
    return this.player?.values[this.index];
  }

  showPosition() {
    if (!this.player) return;
    this.scrubber.value = this.index;
    this.caption.textContent = this.player.captions[this.index];
    this.scrubber.setAttribute("aria-valuetext", this.caption.textContent);
  }

  seek(index) {
    this.pause();
    this.show(index);
  }

  show(index) {
    this.index = Math.max(0, Math.min(index, this.player.values.length - 1));
    this.showPosition();
    // However fast the scrubber moves, draw once a screen refresh.
    this.pendingFrame ??= requestAnimationFrame(() => {
      this.pendingFrame = null;
      this.figures.forEach((figure, k) => {
        const traces = figure.data.flatMap((trace, at) => (trace.meta ? [at] : []));
        const data = traces.map((at) => inFrame(figure.data[at], this.index, this.position()));
        if (!traces.length) return;
        // A frame that a newer one overtakes is rejected, which is no error.
        this.plotly.animate(this.panels.children[k], { data, traces }, AT_ONCE).catch(() => {});
      });
      this.root.dataset.frames = Number(this.root.dataset.frames ?? 0) + 1;
    });
  }

  play(until) {
    const last = () => until ?? this.player.values.length - 1;
    const from = this.index >= last() ? 0 : this.index;
    const frameMs = Math.min(SLOWEST_FRAME_MS, (1000 * PLAY_SECONDS) / this.player.values.length);
    const began = performance.now();
    const advance = () => {
      const index = Math.min(last(), from + Math.floor((performance.now() - began) / frameMs));
      if (index !== this.index) this.show(index);
      if (index >= last()) this.pause();
      else this.playing = requestAnimationFrame(advance);
    };
    this.playing = requestAnimationFrame(advance);
    this.labelPlayButton("pause", "Pause");
  }

  pause() {
    if (this.playing === null) return;
    cancelAnimationFrame(this.playing);
    this.playing = null;
    this.labelPlayButton("play", "Play");
  }

  labelPlayButton(name, label) {
    this.playButton.innerHTML = icon(name);
    this.playButton.setAttribute("aria-label", label);
  }

  async saveImage() {
    const pictures = await Promise.all([...this.panels.children].map(async (panel) => {
      const size = { width: panel.clientWidth, height: panel.clientHeight };
      const picture = new Image();
      picture.src = await this.plotly.toImage(panel, { format: "png", scale: 2, ...size });
      await picture.decode();
      return picture;
    }));
    const canvas = document.createElement("canvas");
    canvas.width = pictures.reduce((sum, picture) => sum + picture.width, 0);
    canvas.height = Math.max(...pictures.map((picture) => picture.height));
    const context = canvas.getContext("2d");
    context.fillStyle = this.look().dark ? "#0e1117" : "#ffffff";
    context.fillRect(0, 0, canvas.width, canvas.height);
    pictures.reduce((left, picture) => (context.drawImage(picture, left, 0), left + picture.width), 0);
    const link = { href: canvas.toDataURL("image/png"), download: `${this.data.name}.png` };
    Object.assign(document.createElement("a"), link).click();
  }
}

export default function render({ data, parentElement }) {
  if (!parentElement.sketchviz?.root.isConnected) parentElement.sketchviz = new Chart(parentElement);
  parentElement.sketchviz.update(data);
}
