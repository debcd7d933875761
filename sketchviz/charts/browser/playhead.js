// The one position: who moves it, and whether the visitor or the server has the last word.

import { clamp, nearestIndex, prefers } from "./dom.js";

const PLAY_SECONDS = 6;
const SLOWEST_FRAME_MS = 450;
const [FIRST_PATIENCE_MS, LONGEST_PATIENCE_MS] = [4000, 9000];

export class Playhead {
  constructor(changed) {
    Object.assign(this, { changed, index: 0, values: [], dragged: null, playing: null, props: {} });
  }

  moment(index = this.index) {
    return { index, position: this.values[index], dragged: this.dragged };
  }

  // `props` are the server's state. They count only once it acknowledges the last report.
  follow(props, player, newSpec) {
    const [before, position] = [this.props, this.values[this.index]];
    const wasAt = this.values[before.frame];
    this.props = props;
    this.values = player?.values ?? [];
    if (props.name !== before.name) this.forget();
    const answered = this.unacknowledged && props.acknowledged === this.unacknowledged.id;
    if (answered) this.unacknowledged = null;
    if (this.unacknowledged && props.session !== before.session) this.repeat();

    const busy = this.held || this.unacknowledged;
    const movedElsewhere = !busy && !answered && wasAt !== this.values[props.frame];
    if (!player || props.locked || movedElsewhere) this.stop();
    if (!busy && (newSpec || !props.running)) this.dragged = null;
    if (!busy && !this.playing) this.index = props.frame ?? 0;
    else if (newSpec) this.index = nearestIndex(this.values, (value) => Math.abs(value - position));

    if (this.opened || props.running) return;
    this.opened = true;
    const wanted = player?.autoplay && props.frame === player.start && !props.locked;
    if (wanted && !prefers("(prefers-reduced-motion: reduce)")) this.play(0, player.start, true);
  }

  forget() {
    this.stop();
    Object.assign(this, { held: false, unacknowledged: null, dragged: null, opened: false });
  }

  grab() {
    this.stop();
    this.held = this.opened = true;
  }

  seek(index) {
    const wanted = clamp(index, 0, this.values.length - 1);
    if (wanted === this.index) return;
    this.index = wanted;
    this.changed();
  }

  step(by) {
    this.seek(this.index + by);
  }

  drag(point) {
    this.dragged = point;
    this.pointMoved = true;
    this.changed();
  }

  putBack() {
    this.dragged = null;
    this.changed();
  }

  release() {
    if (!this.held) return;
    this.held = false;
    const news = {};
    const [position, { frame }] = [this.values[this.index], this.props];
    if (position !== (this.unacknowledged?.frame ?? this.values[frame])) news.frame = position;
    if (this.pointMoved && this.dragged) {
      const { settings, place } = this.dragged;
      news.point = Object.fromEntries(settings.map((name, k) => [name, place[k]]));
    }
    this.pointMoved = false;
    if (Object.keys(news).length) this.report({ ...this.unacknowledged, ...news });
    this.changed();
  }

  report(news) {
    if (!this.props.send) return;
    this.unacknowledged = {
      ...news,
      name: this.props.name,
      id: Math.random().toString(36).slice(2),
    };
    this.repeat();
  }

  // What is sent while the server is away is lost, and an idle page asks nothing when it is back.
  repeat(patience = FIRST_PATIENCE_MS) {
    clearTimeout(this.reminder);
    if (!this.unacknowledged) return;
    this.props.send({ ...this.unacknowledged, sent: performance.now() });
    this.reminder = setTimeout(
      () => this.repeat(Math.min(1.5 * patience, LONGEST_PATIENCE_MS)),
      patience,
    );
  }

  toggle() {
    const last = this.values.length - 1;
    if (this.playing) this.pause();
    else this.play(this.index >= last ? 0 : this.index, last);
    this.changed();
  }

  play(from, until, unasked = false) {
    const frameMs = Math.min(SLOWEST_FRAME_MS, (1000 * PLAY_SECONDS) / this.values.length);
    const began = performance.now();
    const advance = () => {
      const last = Math.min(until, this.values.length - 1);
      this.seek(Math.min(last, from + Math.floor((performance.now() - began) / frameMs)));
      if (this.index < last) this.playing = requestAnimationFrame(advance);
      else if (unasked) this.stop();
      else this.pause();
    };
    Object.assign(this, { index: from, opened: true, playing: requestAnimationFrame(advance) });
  }

  pause() {
    this.grab();
    this.release();
  }

  stop() {
    if (!this.playing) return;
    cancelAnimationFrame(this.playing);
    this.playing = null;
    this.changed();
  }
}
