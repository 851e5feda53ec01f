// A hand on the page, which moves to whatever it is told to show.
import { everyFrame } from '../canvas.js';
import { h } from '../dom.js';
import { preferences } from '../preferences.js';
import { partsOf, standardName, wordsFor } from '../words.js';
import { paint } from './painter.js';
import { AXES, REST, blend, drawingOf, mix } from './poses.js';

const TIME_CONSTANT_MS = 70;
const BEAT_MS = 220;
const REPEAT_MS = 1600;
const still = matchMedia('(prefers-reduced-motion: reduce)');

function drawingFor(gesture) {
  const parts = partsOf(gesture).map(standardName);
  if (!parts.every(drawingOf)) return { pose: REST, unknown: true };
  return parts.length === 1 ? drawingOf(parts[0]) : { pose: mix(parts.map((name) => [name, 1])) };
}

/** A picture of a gesture that does not move. */
export function handPicture(gesture) {
  const canvas = h('canvas', {
    class: 'hand',
    'aria-hidden': 'true',
    'data-gesture': gesture,
    'data-side': preferences.side,
  });
  const drawing = drawingFor(gesture);
  const sizes = new ResizeObserver(() => {
    if (canvas.clientWidth) paint(canvas, drawing.pose, canvas.dataset.side, drawing);
  });
  // A picture that never joins the page, as when `fill` keeps an equal one, is not watched.
  requestAnimationFrame(() => canvas.isConnected && sizes.observe(canvas));
  return canvas;
}

export class Hand {
  element = h('canvas', { class: 'hand', role: 'img', 'aria-label': 'A relaxed hand' });
  #pose = REST;
  #drawing = { pose: REST };
  #gesture = 'rest';
  #since = 0;
  #painted = '';

  constructor(signal) {
    let last = performance.now();
    everyFrame(signal, (now) => {
      this.#move(now, Math.max(0, now - last));
      last = now;
    });
  }

  /** Makes a gesture. A brief one is made again and again. */
  show(gesture) {
    if (gesture === this.#gesture) return;
    this.#gesture = gesture;
    this.#drawing = drawingFor(gesture);
    this.#since = performance.now();
    this.element.ariaLabel = `A hand that shows: ${wordsFor(gesture).name}`;
  }

  /** Follows axes from -1 to 1. `ends` gives the two gestures of each axis that has no standard name. */
  follow(axes, ends = new Map()) {
    const spare = [...AXES].filter(([name]) => !(name in axes)).map(([, pair]) => pair);
    this.#gesture = null;
    this.#drawing = {
      pose: mix(
        Object.entries(axes).map(([name, value]) => {
          const pair = ends.get(name) ?? AXES.get(name) ?? spare.shift() ?? [];
          return [standardName(pair[value < 0 ? 0 : 1] ?? 'rest'), Math.min(1, Math.abs(value))];
        }),
      ),
    };
    this.element.ariaLabel = 'A hand that follows the axes';
  }

  #move(now, elapsedMs) {
    if (!this.element.clientWidth) return;
    const { pose, from, beats } = this.#drawing;
    const beat = Math.floor(((now - this.#since) % REPEAT_MS) / BEAT_MS);
    const ready = from && !still.matches && beat < 2 * beats && beat % 2 === 0;
    this.#pose = blend(
      this.#pose,
      ready ? from : pose,
      still.matches ? 1 : 1 - Math.exp(-elapsedMs / TIME_CONSTANT_MS),
    );
    const state = [
      this.#gesture,
      preferences.side,
      this.element.clientWidth,
      ...Object.values(this.#pose).map((value) => value.toFixed(2)),
    ].join();
    if (state === this.#painted) return;
    this.#painted = state;
    paint(this.element, this.#pose, preferences.side, ready ? {} : this.#drawing);
  }
}
