// A device's status in words, and the controls of a simulated one.
import { call, get, path, send } from './api.js';
import { badge, fill, h, note, reporting, row } from './dom.js';

/** A status is up to a second old, so a device is live if it has had a frame within this time. */
const LIVE_MS = 2500;

const STATES = {
  OK: ['good', 'OK'], UNCERTAIN: ['plain', 'Uncertain'], BAD_SIGNAL: ['bad', 'Bad signal'], STALE: ['warn', 'Late'], LOST: ['bad', 'Lost'],
};

export const isLive = (device) => device.streaming && device.silentMs < LIVE_MS;
export const stateBadge = (state) => badge(...STATES[state]);

export function deviceBadge(device) {
  if (!isLive(device)) return badge('bad', 'Silent');
  if (!device.modelId) return badge('plain', 'No model');
  return device.state ? stateBadge(device.state) : badge('warn', 'No gestures');
}

export function qualityOf(device) {
  if (!isLive(device)) return '–';
  const problem = device.problem.replace(/^no model is deployed(; )?/, '');
  if (problem) return problem;
  if (device.drift) return 'drifting: calibrate again';
  return device.gaps ? `${device.gaps} ${device.gaps === 1 ? 'gap' : 'gaps'}` : 'good';
}

/** The simulator behind a device, or undefined for a real one. */
export const simulatorOf = async (deviceId) => (await get('simulators')).find((one) => one.deviceId === deviceId);
export const order = (deviceId, what) => send('PUT', path`simulators/${deviceId}`, what);

/** Buttons that make a simulated device's gestures. They stay hidden for a real device. */
export function simulatorControls(deviceId, errors) {
  const box = h('section', { class: 'card', hidden: true });
  const button = (text, work, pressed) => h('button', { 'aria-pressed': pressed, onclick: reporting(errors, work) }, text);
  const show = (simulator) => {
    box.hidden = !simulator;
    if (!simulator) return;
    fill(box, h('h2', {}, 'Simulated arm'),
      row(simulator.gestures.map((gesture) => button(gesture, async () => {
        await order(deviceId, { gesture });
        for (const one of box.querySelectorAll('[aria-pressed]')) one.ariaPressed = one.textContent === gesture;
      }, String(gesture === simulator.gesture)))),
      note('This signal is simulated. It shows how the system works, not how accurate it is on people.'),
      row(button('Turn the band by 45°', () => order(deviceId, { rotateDegrees: 45 })),
        button('Stop it', async () => { await call('DELETE', path`simulators/${deviceId}`); show(null); })));
  };
  reporting(errors, async () => show(await simulatorOf(deviceId)))();
  return box;
}
