// Shows a calibration's prompts, each for its time. The server chooses them and labels the signal.
import { path, send, sleep } from './api.js';
import { fill, h } from './dom.js';
import { order, simulatorOf } from './status.js';

const isRest = (gesture) => gesture === 'rest';

function hintFor({ gesture, nextGesture, movementsLeft }) {
  if (!isRest(gesture)) return 'Hold it steady, with the effort that you would use';
  return nextGesture ? `Next: ${nextGesture} (${movementsLeft} to go)` : 'Stay relaxed';
}

export class Prompter {
  #hint = h('p');
  #name = h('strong', { 'aria-live': 'assertive' });
  #count = h('div', { class: 'count' });
  #left = h('progress', { 'aria-label': 'Time left' });
  element = h('section', { class: 'card prompt', hidden: true }, this.#name, this.#count, this.#left, this.#hint);

  /** Shows the prompts that are to come, and hands over the calibration after each. */
  async run({ id, deviceId }, signal, onChange) {
    const simulated = await simulatorOf(deviceId);
    try {
      for (let report = {}; ; ) {
        const asked = performance.now();
        const calibration = await send('POST', path`calibrations/${id}/next`, report);
        const { prompt } = calibration;
        onChange(calibration);
        if (!prompt) return;
        if (simulated?.gestures.includes(prompt.gesture)) await order(deviceId, { gesture: prompt.gesture });
        report = { shown: prompt.number, waitedSeconds: (performance.now() - asked) / 1000 };
        await this.#show(prompt, signal);
      }
    } finally {
      this.element.hidden = true;
      if (simulated) await order(deviceId, { gesture: 'rest' });
    }
  }

  async #show(prompt, signal) {
    const { gesture, seconds } = prompt;
    this.element.hidden = false;
    this.element.classList.toggle('active', !isRest(gesture));
    fill(this.#name, gesture);
    fill(this.#hint, hintFor(prompt));
    const end = performance.now() + 1000 * seconds;
    for (let left = seconds; left > 0; left = (end - performance.now()) / 1000) {
      fill(this.#count, Math.ceil(left));
      this.#left.value = left / seconds;
      await sleep(40, signal);
    }
  }
}
