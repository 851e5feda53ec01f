// Shows a calibration's prompts, each for its time. The server chooses them and labels the signal.
import { get, path, send, sleep } from '../api.js';
import { surface } from '../canvas.js';
import { fill, h } from '../dom.js';
import { Hand } from '../hand/hand.js';
import { AXES } from '../hand/poses.js';
import { preferences } from '../preferences.js';
import { order, simulatorOf } from '../simulator.js';
import { isLive } from '../status.js';
import { duration, nameOf, wordsFor } from '../words.js';

const LEAD_IN_SECONDS = 3;
const TICK_MS = 40;
/** A page that has stood still for this long has not shown its prompt. */
const MAX_GAP_MS = 1500;
const RETRY_MS = 1000;

let audio = null;

/** A high tone starts a movement, and a low one ends it. */
function beep(hertz) {
  if (!preferences.sound) return;
  audio ??= new AudioContext();
  const tone = new OscillatorNode(audio, { frequency: hertz });
  tone.connect(new GainNode(audio, { gain: 0.15 })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + 0.15);
}

function textsOf({ kind, gesture, position, nextGesture, path: way }) {
  const { name, how } = wordsFor(gesture);
  switch (kind) {
    case 'hold':
      return [name, `${how}. Hold it steady.`];
    case 'brief':
      return [name, `${how}. Once, now.`];
    case 'track':
      return [
        'Follow the hand',
        `Move as it does, and push harder as it goes further: ${Object.keys(way[0].axes)
          .filter((axis) => way.some((point) => point.axes[axis]))
          .join(' and ')}.`,
      ];
    case 'activity':
      return ['Carry on as usual', 'Type, drink, use your phone: anything but your gestures.'];
    case 'position':
      return [`Now: ${position}`, 'Move your arm there, and keep it there.'];
    default:
      return ['Relax', nextGesture ? `Next: ${nameOf(nextGesture)}` : 'Stay relaxed'];
  }
}

/** Where a target is after some seconds; it goes straight between its waypoints. */
export function placeOn(way, seconds) {
  const next = way.findIndex((point) => point.seconds > seconds);
  if (next <= 0) return way.at(next).axes;
  const [from, to] = [way[next - 1], way[next]];
  const share = (seconds - from.seconds) / (to.seconds - from.seconds);
  return Object.fromEntries(
    Object.entries(from.axes).map(([axis, value]) => [axis, value + share * (to.axes[axis] - value)]),
  );
}

/** A lane for each axis, with the whole way, so that the wearer sees what comes. */
function drawWay(canvas, way, seconds) {
  const { pen, width, height } = surface(canvas);
  Object.entries(placeOn(way, seconds)).forEach(([axis, now], i, all) => {
    const lane = height / all.length;
    const at = (time, value) => [12 + ((width - 24) * time) / way.at(-1).seconds, lane * (i + 0.5 - 0.34 * value)];
    Object.assign(pen, { strokeStyle: '#0b6aa8', fillStyle: '#1c2530', lineWidth: 3, textAlign: 'left' });
    pen.beginPath();
    for (const point of way) pen.lineTo(...at(point.seconds, point.axes[axis]));
    pen.stroke();
    const [down, up] = AXES.get(axis)?.map(nameOf) ?? [`${axis} down`, `${axis} up`];
    pen.fillText(up, 0, lane * (i + 0.1));
    pen.fillText(down, 0, lane * (i + 0.9));
    pen.beginPath();
    pen.arc(...at(seconds, now), 9, 0, 2 * Math.PI);
    pen.fill();
  });
}

/** Passes a prompt on to a simulated device. False if that has been stopped, which is waited out like any silence. */
const follows = (deviceId, prompt) =>
  order(deviceId, { prompt }).then(
    () => true,
    (failure) => (failure.status === 404 ? false : Promise.reject(failure)),
  );

export class Prompter {
  #hand;
  #name = h('strong', { 'aria-live': 'assertive' });
  #hint = h('p');
  #count = h('div', { class: 'count', 'aria-hidden': 'true' });
  #left = h('progress', { 'aria-label': 'Time left' });
  #total = h('p', { class: 'total' });
  #way = h('canvas', { class: 'way', 'aria-hidden': 'true', hidden: true });

  constructor(signal) {
    this.#hand = new Hand(signal);
    this.element = h(
      'section',
      { class: 'card prompt', hidden: true },
      this.#hand.element,
      h('div', {}, this.#name, this.#hint, this.#way, this.#count, this.#left, this.#total),
    );
  }

  /**
   * Shows the prompts that are to come, and hands over the calibration after each. It waits out a lost connection, a
   * silent device and a hidden page. The server hands out again any prompt that is not reported as shown.
   */
  async run({ id, deviceId }, signal, onChange) {
    const screen = await navigator.wakeLock?.request().catch(() => null);
    let simulated = false;
    try {
      this.element.hidden = false;
      for (let report = {}, ready = false; ;) {
        try {
          if (!ready) {
            await this.#getReady(deviceId, signal);
            simulated = Boolean(await simulatorOf(deviceId));
          }
          const asked = performance.now();
          const calibration = await send('POST', path`calibrations/${id}/next`, report);
          const { prompt, secondsLeft } = calibration;
          onChange(calibration);
          if (!prompt) return;
          report = {};
          if (simulated && !(await follows(deviceId, prompt))) {
            ready = false;
            continue;
          }
          const waitedSeconds = (performance.now() - asked) / 1000;
          fill(this.#total, `About ${duration(secondsLeft)} to go`);
          ready = await this.#show(prompt, signal);
          if (ready) report = { shown: prompt.number, waitedSeconds };
        } catch (failure) {
          if (!failure.isTemporary) throw failure;
          ready = false;
          this.#say('Waiting', 'The connection is lost. What you have recorded is kept, and this goes on by itself.');
          await sleep(RETRY_MS, signal);
        }
      }
    } finally {
      this.element.hidden = true;
      await screen?.release();
      if (simulated) await order(deviceId, { gesture: 'rest' }).catch(() => {});
    }
  }

  #say(name, hint) {
    this.element.classList.remove('active');
    this.#hand.show('rest');
    this.#way.hidden = true;
    this.#left.value = 0;
    fill(this.#count);
    fill(this.#name, name);
    fill(this.#hint, hint);
  }

  async #getReady(deviceId, signal) {
    do {
      while (document.hidden || !(await get(path`devices?deviceId=${deviceId}`)).some(isLive)) {
        this.#say(
          'Waiting',
          `No signal is coming from ${deviceId}. Check that it is on and connected. What you have recorded is kept.`,
        );
        await sleep(RETRY_MS, signal);
      }
      this.#say('Get ready', 'Rest your arm comfortably, and copy the hand.');
    } while (!(await this.#countDown(LEAD_IN_SECONDS, signal)));
  }

  #show(prompt, signal) {
    const { kind, gesture, seconds, path: way } = prompt;
    const moves = ['hold', 'brief', 'track'].includes(kind);
    if (moves !== this.element.classList.contains('active')) beep(moves ? 880 : 440);
    this.#say(...textsOf(prompt));
    this.element.classList.toggle('active', moves);
    this.#way.hidden = !way;
    if (moves && !way) this.#hand.show(gesture);
    return this.#countDown(seconds, signal, (elapsed) => {
      if (!way) return;
      this.#hand.follow(placeOn(way, elapsed));
      drawWay(this.#way, way, elapsed);
    });
  }

  /** Says whether the wearer could see all of it. The wall clock also counts the time that a computer sleeps. */
  async #countDown(seconds, signal, onTick = () => {}) {
    const start = performance.now();
    for (let elapsed = 0; elapsed < seconds; elapsed = (performance.now() - start) / 1000) {
      fill(this.#count, Math.ceil(seconds - elapsed));
      this.#left.value = 1 - elapsed / seconds;
      onTick(elapsed);
      const before = Date.now();
      await sleep(TICK_MS, signal);
      if (document.hidden || Date.now() - before > MAX_GAP_MS) return false;
    }
    return true;
  }
}
