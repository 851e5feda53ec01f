// Every device.
import { get, poll } from '../api.js';
import { button, card, errorLine, fill, h, heading, link, linkButton, note, reporting, table } from '../dom.js';
import { addSimulator } from '../simulator.js';
import { deviceBadge, isLive, qualityOf } from '../status.js';
import { nameOf } from '../words.js';

const MAX_ROWS = 100;

const cells = (device) => [
  h('a', { href: link('device', device.deviceId) }, device.deviceId),
  deviceBadge(device),
  isLive(device) && device.modelId && device.gesture ? nameOf(device.gesture) : '–',
  isLive(device) && device.measuredRateHz ? `${Math.round(device.measuredRateHz)}\u00a0Hz` : '–',
  qualityOf(device),
  device.modelId || h('a', { href: link('calibrate', device.deviceId) }, 'Calibrate'),
];

export default function devices(_, signal) {
  const errors = errorLine();
  const list = card(null);
  const search = h('input', {
    type: 'search',
    placeholder: 'Name, model or state',
    'aria-label': 'Search devices',
    oninput: () => show(),
  });
  let all = [];

  function show() {
    const words = search.value.toLowerCase().split(/\s+/);
    const text = (device) =>
      `${device.deviceId} ${device.modelId} ${deviceBadge(device).textContent} ${qualityOf(device)}`.toLowerCase();
    const found = all
      .filter((device) => !search.value || words.every((word) => text(device).includes(word)))
      .sort((a, b) => isLive(b) - isLive(a));
    search.hidden = all.length === 0;
    fill(
      list,
      all.length === 0
        ? [h('p', {}, 'No device has sent any signal yet.'), linkButton('Get started', '#/start', true)]
        : [
            table(
              ['Device', 'State', 'Gesture', 'Measured rate', 'Quality', 'Model'],
              found.slice(0, MAX_ROWS).map(cells),
            ),
            note(
              `Showing ${Math.min(found.length, MAX_ROWS)} of ${all.length}; ${all.filter(isLive).length} live.`,
              found.length > MAX_ROWS && ' Search to find the others.',
            ),
          ],
    );
  }

  poll(700, signal, errors, async () => {
    all = await get('devices');
    show();
  });
  const simulate = reporting(errors, async () => (location.hash = link('device', await addSimulator())));
  return [heading('Devices', search, button('Add a simulated device', simulate)), errors, list];
}
