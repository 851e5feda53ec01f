// What one device is doing now, from its live feed and its status.
import { LatestOutputs } from './age.js';
import { follow, get, path, poll } from './api.js';
import { Scope } from './scope.js';
import { isRest } from './words.js';

const FRESH_MS = 1000;
const MAX_EVENTS = 6;
const MAX_LATENCIES = 50;

export class LiveDevice {
  scope = new Scope();
  /** Its entry in the list of devices; undefined until its first frame has gone through. */
  status;
  deployment;
  /** The card of its model. */
  card;
  /** The latest brief gestures, newest first. */
  events = [];
  /** The last stretch that was taken for a held gesture, with the first and last of its messages. */
  movement = null;
  #outputs = new LatestOutputs();
  #signalAt = performance.now();
  #latencies = [];
  #moving = false;
  #cardOf = null;

  constructor(id, signal, errors, onMessage = () => {}) {
    this.id = id;
    follow(id, signal, (message) => {
      this.#accept(message);
      onMessage(message);
    });
    poll(1000, signal, errors, () => this.refresh());
  }

  async refresh() {
    const [[status], [deployment]] = await Promise.all([
      get(path`devices?deviceId=${this.id}`),
      get(path`deployments?deviceId=${this.id}`),
    ]);
    if (deployment?.modelId !== this.#cardOf) {
      this.card = deployment && (await get(path`models/${deployment.modelId}`)).card;
      this.#cardOf = deployment?.modelId;
    }
    Object.assign(this, { status, deployment });
  }

  #accept(message) {
    this.#outputs.accept(message);
    if (message.type === 'signal') {
      this.#signalAt = performance.now();
      this.scope.add(message);
    } else if (message.type === 'event') {
      const repeated = this.events.some(
        (one) => one.sessionId === message.sessionId && one.endSample === message.endSample,
      );
      if (!repeated) this.events = [{ ...message, seenAt: performance.now() }, ...this.events].slice(0, MAX_EVENTS);
    } else if (message.type === 'gesture') {
      if (message.state !== 'LOST')
        this.#latencies = [
          ...this.#latencies.slice(1 - MAX_LATENCIES),
          (message.decidedAtMicros - message.receivedAtMicros) / 1000,
        ];
      const goesOn =
        this.#moving &&
        this.movement.last.gesture === message.gesture &&
        this.movement.last.sessionId === message.sessionId;
      this.#moving = message.state === 'OK' && !isRest(message.gesture);
      if (this.#moving) this.movement = { first: goesOn ? this.movement.first : message, last: message };
    }
  }

  get hasSignal() {
    return performance.now() - this.#signalAt < FRESH_MS;
  }
  get gesture() {
    return this.#outputs.get('gesture');
  }
  get motion() {
    return this.#outputs.get('motion');
  }
  get medianLatencyMs() {
    return [...this.#latencies].sort((a, b) => a - b)[this.#latencies.length >> 1];
  }

  /** The movements that its model knows, if it is one of held gestures. */
  get movements() {
    return this.card && taskOf(this.card) === 'gestures' ? this.card.gestures.filter((name) => !isRest(name)) : [];
  }

  /** Each axis that gestures drive, with the gesture of its negative end and that of its positive end. */
  get pairs() {
    const known = ['', ...this.movements];
    const ends = (text) =>
      known
        .flatMap((plus) => known.map((minus) => [minus, plus]))
        .find(([minus, plus]) => text.replaceAll(' ', '') === (minus ? `${plus}-${minus}` : plus).replaceAll(' ', ''));
    return new Map(
      Object.entries(this.deployment?.control ?? {})
        .filter(([key]) => /^axis\.[^.]+$/.test(key))
        .map(([key, text]) => [key.slice('axis.'.length), (ends(text) ?? ['', '']).map((name) => name || 'rest')]),
    );
  }

  get axisNames() {
    return this.card && taskOf(this.card) === 'axes' ? this.card.gestures : [...this.pairs.keys()];
  }
}

/** What a model gives: gestures, events or axes. */
export const taskOf = (card) => (card.task ?? 'gestures').toLowerCase();
