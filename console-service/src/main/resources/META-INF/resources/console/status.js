// A device's status in words.
import { badge, sentence } from './dom.js';
import { count } from './words.js';

/** A status is up to a second old, so a device is live if it has had a frame within this time. */
const LIVE_MS = 2500;

const STATES = {
  OK: ['good', 'OK'],
  UNCERTAIN: ['plain', 'Not sure'],
  BAD_SIGNAL: ['bad', 'Bad signal'],
  STALE: ['warn', 'Late'],
  LOST: ['bad', 'Lost'],
};
const GATES = { AWAKE: ['good', 'Awake'], ASLEEP: ['plain', '☾ Asleep'], PAUSED: ['warn', 'Paused'] };

export const isLive = (device) => device.streaming && device.silentMs < LIVE_MS;
export const stateBadge = (state) => badge(...STATES[state]);
export const gateBadge = (gate) => badge(...GATES[gate]);

export function deviceBadge(device) {
  if (!isLive(device)) return badge('bad', 'Silent');
  if (!device.modelId) return badge('plain', 'Not calibrated');
  if (device.gate && device.gate !== 'AWAKE') return gateBadge(device.gate);
  return device.state ? stateBadge(device.state) : badge('warn', 'No gestures');
}

export function qualityOf(device) {
  if (!isLive(device)) return '–';
  const problem = device.problem.replace(/^no model is deployed(; )?/, '');
  if (problem) return problem;
  if (device.drift) return 'drifting: do a quick refresh';
  return device.gaps ? count(device.gaps, 'gap') : 'good';
}

/** How the band sits, as a sentence. */
export function fitOf({ state, turnDegrees, mirrored }) {
  const degrees = Math.abs(Math.round(turnDegrees));
  const turn = `${degrees < 5 ? 'not turned' : `turned by ${degrees}°`}${mirrored ? ', and on the other way round' : ''}`;
  return sentence(
    {
      OFF: 'it does not fit itself, so put the band on as it was when you calibrated',
      UNSUPPORTED: 'this model cannot fit itself, so put the band on as it was when you calibrated',
      SEARCHING: 'the band has moved. Bend your wrist in and back a few times; it rests until it has found out how',
      SETTLING: `settling: so far, the band seems ${turn}`,
    }[state] ?? `settled: the band is ${turn}`,
  );
}
