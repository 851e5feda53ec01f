// Every device, and how to connect the first.
import { get, poll, send } from '../api.js';
import { card, errorLine, fill, h, link, note, reporting, row, table } from '../dom.js';
import { deviceBadge, isLive, qualityOf } from '../status.js';

const MAX_ROWS = 100;

const firstSteps = () => card('No device has sent a frame yet',
  h('p', {}, 'A gateway sends its armband’s samples over HTTP, a WebSocket, MQTT or Kafka. The smallest one is:'),
  h('pre', {}, `curl ${location.origin}/api/v1/frames -H 'Content-Type: application/json' -d '{
  "deviceId": "left-arm", "sessionId": "boot-1", "firstSample": 0,
  "sampleRateHz": 200, "samples": [[3, -1], [4, 1], [-5, 9]]}'`),
  h('p', {}, 'docs/gateways.md has the rest. With no hardware at hand, add a simulated device.'));

const cells = (device) => [
  h('a', { href: link('device', device.deviceId) }, device.deviceId),
  deviceBadge(device),
  isLive(device) && device.modelId ? device.gesture ?? '–' : '–',
  isLive(device) && device.measuredRateHz ? `${Math.round(device.measuredRateHz)}\u00a0Hz` : '–',
  qualityOf(device),
  device.modelId || h('a', { href: link('calibrate', device.deviceId) }, 'Calibrate'),
];

export default function devices(_, signal) {
  const errors = errorLine();
  const list = h('div');
  const search = h('input', { type: 'search', placeholder: 'Name, model or state', 'aria-label': 'Search devices', oninput: () => show() });
  let all = [];

  function show() {
    const words = search.value.toLowerCase().split(/\s+/);
    const text = (device) => `${device.deviceId} ${device.modelId} ${deviceBadge(device).textContent} ${qualityOf(device)}`.toLowerCase();
    const found = all.filter((device) => !search.value || words.every((word) => text(device).includes(word)))
      .sort((a, b) => isLive(b) - isLive(a));
    search.hidden = all.length === 0;
    fill(list, all.length === 0 ? firstSteps() : h('div', { class: 'card' },
      table(['Device', 'State', 'Gesture', 'Measured rate', 'Quality', 'Model'], found.slice(0, MAX_ROWS).map(cells)),
      note(`Showing ${Math.min(found.length, MAX_ROWS)} of ${all.length}; ${all.filter(isLive).length} live.`,
        found.length > MAX_ROWS && ' Search to find the others.')));
  }

  poll(700, signal, errors, async () => { all = await get('devices'); show(); });
  const simulate = reporting(errors, async () => { location.hash = link('device', (await send('POST', 'simulators')).deviceId); });
  return [
    h('div', { class: 'row spread' }, h('h1', {}, 'Devices'), row(search, h('button', { class: 'primary', onclick: simulate }, 'Add a simulated device'))),
    errors, list,
  ];
}
