// Each gesture's shape round the ring of sensors, with the present contraction laid over it.
import { everyFrame, surface } from './canvas.js';
import { h, note, refill } from './dom.js';
import { isRest, nameOf } from './words.js';

const MAX_NUMBERED = 16;

function draw(canvas, shape, now, scale) {
  const { pen, width, height } = surface(canvas);
  const channels = (shape ?? now).length;
  const radius = Math.min(width, height) / 2 - 14;
  const at = (c, share) => {
    const angle = (2 * Math.PI * c) / channels;
    return [width / 2 + radius * share * Math.sin(angle), height / 2 - radius * share * Math.cos(angle)];
  };
  // One or two sensors make no area, so every shape starts a little way out and one of two is drawn as a star.
  const trace = (levels) => {
    pen.beginPath();
    levels.forEach((level, c) => {
      pen.lineTo(...at(c, 0.06 + 0.94 * Math.min(1, level / scale)));
      if (channels < 3) [1, 2].forEach((third) => pen.lineTo(...at(c + third / 3, 0.15)));
    });
    pen.closePath();
  };
  Object.assign(pen, { strokeStyle: '#d9dfe5', fillStyle: '#55616e' });
  pen.beginPath();
  pen.arc(width / 2, height / 2, radius, 0, 2 * Math.PI);
  for (let c = 0; c < channels && channels <= MAX_NUMBERED; c++) {
    pen.moveTo(...at(c, 0));
    pen.lineTo(...at(c, 1));
    pen.fillText(c + 1, ...at(c, 1 + 8 / radius));
  }
  pen.stroke();
  if (shape) {
    pen.fillStyle = '#7db8e0';
    trace(shape);
    pen.fill();
  }
  if (now.length === channels) {
    Object.assign(pen, { strokeStyle: '#1c2530', lineWidth: 2.5, lineJoin: 'round' });
    trace(now);
    pen.stroke();
  }
}

export class Patterns {
  #plots = h('div', { class: 'tiles patterns' });
  #caption = note();
  #shapes = new Map();
  element = h('div', {}, this.#plots, this.#caption);

  /** `live` gives the device to follow, if there is one yet. */
  constructor(live, signal) {
    this.show({});
    let drawnAt = 0;
    everyFrame(signal, (time) => {
      if (time - drawnAt < 45 || !this.element.clientWidth) return;
      drawnAt = time;
      const levels = live()?.hasSignal ? live().scope.levels() : [];
      const scale = this.#shapes.size ? 1.1 * Math.max(...[...this.#shapes.values()].flat()) : 1;
      const now = levels.map(({ level, share }) => (this.#shapes.size ? level : share));
      for (const canvas of this.#plots.querySelectorAll('canvas'))
        draw(canvas, this.#shapes.get(canvas.dataset.gesture), now, scale);
    });
  }

  /** Takes each gesture's mean level on each sensor. With none, it draws only the present contraction. */
  show(levels) {
    this.#shapes = new Map(Object.entries(levels).filter(([gesture]) => !isRest(gesture)));
    const names = [...this.#shapes.keys()];
    const plot = (gesture, text) =>
      h(
        'figure',
        {},
        h('canvas', { 'data-gesture': gesture, role: 'img', 'aria-label': `The pattern round the band: ${text}` }),
        h('figcaption', {}, text),
      );
    refill(this.#plots, names, () =>
      names.length ? names.map((name) => plot(name, nameOf(name))) : plot(null, 'Now'),
    );
    this.#caption.textContent = names.length
      ? 'The filled shape is how strongly each sensor felt that gesture. The line is your arm now. Different shapes are easy to tell apart.'
      : 'The line shows how strongly each sensor feels your muscles now.';
  }
}
