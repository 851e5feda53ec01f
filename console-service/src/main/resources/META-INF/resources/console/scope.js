// The last seconds of a device's signal: traces, or a heat map for a grid with many channels.
import { surface } from './canvas.js';
import { h } from './dom.js';

const SECONDS = 5;
const MARGIN = 30;

export class Scope {
  element = h('canvas', { class: 'signal', role: 'img', 'aria-label': 'The signal of each channel' });
  #messages = [];
  #scale = 0;

  add(message) {
    if (this.#messages.at(-1)?.levels.length !== message.levels.length) this.#messages = [];
    this.#messages.push(message);
    const kept = Math.ceil(SECONDS / (message.binSeconds * (message.low[0]?.length ?? 5)));
    this.#messages.splice(0, this.#messages.length - kept);
    // It follows a rise at once and a fall slowly, so that rest looks quiet after a gesture.
    this.#scale = Math.max(0.998 * this.#scale, ...message.levels);
  }

  /** Each channel's recent level, and its share of the strongest seen lately. */
  levels() {
    const recent = this.#messages.slice(-5);
    return (recent[0]?.levels ?? []).map((_, c) => {
      const level = recent.reduce((sum, one) => sum + one.levels[c], 0) / recent.length;
      return { level, share: level / (this.#scale || 1) };
    });
  }

  hasTraces = () => this.#messages.at(-1)?.low.length > 0;

  caption() {
    const unit = this.#messages.at(-1)?.unit;
    if (unit === undefined) return 'Waiting for signal…';
    return this.hasTraces()
      ? `The last ${SECONDS} s, filtered. Each lane spans ±${Number((2 * this.#scale).toPrecision(2))} ${unit}.`
      : `The level of each channel, in order. Darkest is ${Number(this.#scale.toPrecision(2))} ${unit}.`;
  }

  draw(faults) {
    const view = surface(this.element);
    const faulty = new Set(faults.map((fault) => fault.channel));
    if (this.hasTraces()) this.#drawTraces(view, faulty);
    else this.#drawGrid(view, faulty);
  }

  #drawTraces({ pen, width, height }, faulty) {
    const { low, binSeconds } = this.#messages.at(-1);
    const lane = height / low.length;
    const step = ((width - MARGIN) * binSeconds) / SECONDS;
    low.forEach((_, c) => {
      const middle = (c + 0.5) * lane;
      const y = (value) => middle - (lane / 2) * Math.max(-1, Math.min(1, value / (2 * this.#scale || 1)));
      const lows = this.#messages.flatMap((one) => one.low[c]);
      const highs = this.#messages.flatMap((one) => one.high[c]);
      pen.fillStyle = c % 2 ? '#fff' : '#f4f6f8';
      pen.fillRect(0, c * lane, width, lane);
      pen.fillStyle = faulty.has(c + 1) ? '#b3261e' : '#0b6aa8';
      pen.fillText(`${faulty.has(c + 1) ? '✕' : ''}${c + 1}`, MARGIN / 2, middle);
      // One shape from the highs out and the lows back is far cheaper than a line that zigzags between them.
      const x = (i) => width - (lows.length - i) * step;
      pen.beginPath();
      highs.forEach((value, i) => pen.lineTo(x(i), y(value) - 0.5));
      for (let i = lows.length - 1; i >= 0; i--) pen.lineTo(x(i), y(lows[i]) + 0.5);
      pen.fill();
    });
  }

  #drawGrid({ pen, width, height }, faulty) {
    const levels = this.levels();
    const columns = 2 ** Math.ceil(Math.log2(levels.length) / 2);
    const [wide, tall] = [width / columns, height / Math.ceil(levels.length / columns)];
    levels.forEach(({ share }, c) => {
      const [x, y] = [(c % columns) * wide, Math.floor(c / columns) * tall];
      pen.fillStyle = `hsl(204 80% ${96 - 72 * share}%)`;
      pen.fillRect(x + 1, y + 1, wide - 2, tall - 2);
      pen.fillStyle = share > 0.65 ? '#fff' : '#1c2530';
      pen.fillText(`${faulty.has(c + 1) ? '✕ ' : ''}${c + 1}`, x + wide / 2, y + tall / 2);
    });
  }
}
