// Prompts a wearer through repetitions, and labels the samples that their device sends meanwhile.
import { get, path, send, sleep } from './api.js';
import { fill, h } from './dom.js';
import { isLive, order, simulatorOf } from './status.js';

/** The reaction time, which is left out after each prompt. */
const TRIM_SECONDS = 0.6;

export class Prompter {
  #hint = h('p');
  #name = h('strong', { 'aria-live': 'assertive' });
  #count = h('div', { class: 'count' });
  #left = h('progress', { 'aria-label': 'Time left' });
  element = h('section', { class: 'card prompt', hidden: true }, this.#name, this.#count, this.#left, this.#hint);

  /** Prompts these gestures, each after a rest, and hands over every label. The plan gives whom and how long. */
  async run(plan, gestures, signal, onLabel) {
    const simulated = await simulatorOf(plan.deviceId);
    const hold = async (gesture, seconds, hint) => {
      const status = await get(path`devices/${plan.deviceId}`);
      if (!isLive(status)) throw new Error('The device has stopped sending. Check its gateway, and start again.');
      if (simulated?.gestures.includes(gesture)) await order(plan.deviceId, { gesture });
      await this.#show(gesture, seconds, hint, signal);
      const sampleAt = (time) => status.currentSample + Math.round(time * status.sampleRateHz);
      onLabel(await send('POST', 'labels', {
        subject: plan.subject, deviceId: plan.deviceId, sessionId: status.sessionId, gesture,
        startSample: sampleAt(TRIM_SECONDS), endSample: sampleAt(seconds),
      }));
    };
    this.element.hidden = false;
    try {
      for (const [i, gesture] of gestures.entries()) {
        await hold('rest', plan.rest, `Next: ${gesture} (${i + 1} of ${gestures.length})`);
        if (gesture !== 'rest') await hold(gesture, plan.hold, 'Hold it steady, with the effort that you would use');
      }
    } finally {
      this.element.hidden = true;
      if (simulated) await order(plan.deviceId, { gesture: 'rest' });
    }
  }

  async #show(gesture, seconds, hint, signal) {
    this.element.classList.toggle('active', gesture !== 'rest');
    fill(this.#name, gesture);
    fill(this.#hint, hint);
    const end = performance.now() + 1000 * seconds;
    for (let left = seconds; left > 0; left = (end - performance.now()) / 1000) {
      fill(this.#count, Math.ceil(left));
      this.#left.value = left / seconds;
      await sleep(40, signal);
    }
  }
}
