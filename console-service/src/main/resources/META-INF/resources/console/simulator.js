// The controls of a simulated device.
import { call, get, path, send } from './api.js';
import { button, h, note, reporting, row } from './dom.js';
import { nameOf } from './words.js';

/** The simulator behind a device, or undefined for a real one. */
export const simulatorOf = async (deviceId) => (await get('simulators')).find((one) => one.deviceId === deviceId);
export const order = (deviceId, what) => send('PUT', path`simulators/${deviceId}`, what);
export const addSimulator = async () => (await send('POST', 'simulators')).deviceId;

/** Buttons that make a simulated device's gestures. They stay hidden for a real device. */
export function simulatorControls(deviceId, errors) {
  const box = h('section', { class: 'card', hidden: true });
  const action = (text, work, attributes) => button(text, reporting(errors, work), attributes);
  const make = (gesture) => async () => {
    await order(deviceId, { gesture });
    for (const one of box.querySelectorAll('[aria-pressed]')) one.ariaPressed = one.value === gesture;
  };
  reporting(errors, async () => {
    const simulator = await simulatorOf(deviceId);
    if (!simulator) return;
    box.hidden = false;
    const held = (gesture, text) =>
      action(text, make(gesture), { value: gesture, 'aria-pressed': String(gesture === simulator.gesture) });
    box.append(
      h('h2', {}, 'Simulated arm'),
      row(
        simulator.gestures.map((gesture) => held(gesture, nameOf(gesture))),
        held('everyday', 'Everyday activity'),
        simulator.briefGestures.map((gesture) => action(nameOf(gesture), make(gesture))),
      ),
      note('This signal is simulated. It shows how the system works, not how accurate it is on people.'),
      row(
        action('Turn the band by 45°', () => order(deviceId, { rotateDegrees: 45 })),
        action('Stop it', async () => {
          await call('DELETE', path`simulators/${deviceId}`);
          box.hidden = true;
        }),
      ),
    );
  })();
  return box;
}
