// Four steps from an empty system to a tried model. Each says when it is done.
import { get, path, poll, send } from '../api.js';
import {
  badge,
  button,
  check,
  errorLine,
  field,
  fill,
  h,
  heading,
  link,
  linkButton,
  note,
  offer,
  refill,
  reporting,
  row,
} from '../dom.js';
import { LiveDevice } from '../live.js';
import { Patterns } from '../pattern.js';
import { prefer, preferences } from '../preferences.js';
import { addSimulator, order, simulatorOf } from '../simulator.js';
import { isLive } from '../status.js';
import { channelsOf } from './device.js';

/** Each kind of source, with its name, what follows its colon, and an example of that. */
const SOURCES = new Map([
  ['serial', ['A sensor on an Arduino or ESP32', 'Port', '/dev/ttyUSB0']],
  ['myo', ['Myo armband', 'Port of its dongle', '/dev/ttyACM0']],
  ['cyton', ['OpenBCI Cyton', 'Port of its dongle', '/dev/ttyUSB0']],
  ['trigno', ['Delsys Trigno', 'Computer with its software', '127.0.0.1']],
  ['lsl', ['Lab Streaming Layer', 'Name of the stream', 'EMG']],
]);

/** A squeeze is felt once the strongest sensor shows this many times its level at rest. */
const MIN_SQUEEZE = 3;
const MAX_REMEMBERED = 20;

const shellWord = (text) => (/^[\w:/.=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

function connectStep(errors, onSimulated) {
  const [line, copied, placeName] = [
    h('pre', { tabindex: 0 }),
    h('span', { class: 'note', role: 'status' }),
    h('span'),
  ];
  const [source, place, name] = [
    h('select', { name: 'source' }),
    h('input', { name: 'place' }),
    h('input', { name: 'name', value: 'my-arm', maxlength: 128 }),
  ];
  offer(source, [...SOURCES.keys()], 'serial', (key) => SOURCES.get(key)[0]);
  function write() {
    const [, label, example] = SOURCES.get(source.value);
    placeName.textContent = label;
    place.placeholder = example;
    const server = new URL('.', location.href).href.replace(/\/$/, '');
    const words = [
      './myostream',
      'connect',
      `${source.value}:${place.value || example}`,
      `--device=${name.value || 'my-arm'}`,
      `--server=${server}`,
    ];
    line.textContent = words.map(shellWord).join(' ');
    copied.textContent = '';
  }
  write();
  async function copy() {
    getSelection().selectAllChildren(line);
    const done = await navigator.clipboard?.writeText(line.textContent).then(
      () => true,
      () => false,
    );
    copied.textContent = done ? 'Copied.' : 'It is selected; copy it from there.';
  }
  return [
    h(
      'div',
      { class: 'fields', oninput: write },
      field('Your armband', source),
      field(placeName, place),
      field('A name for it', name),
    ),
    h('p', {}, 'Run this on the computer that the armband is plugged into:'),
    line,
    sessionStorage.getItem('token') && note('This system needs a token: set MYOSTREAM_TOKEN there to a gateway’s.'),
    row(button('Copy', copy), copied),
    note('No armband at hand? A simulated one shows how everything works.'),
    row(
      button(
        'Use a simulated device',
        reporting(errors, async () => onSimulated(await addSimulator())),
      ),
    ),
  ];
}

function fitStep(live, errors, signal) {
  const [sensors, verdict] = [h('div'), h('p', { role: 'status' })];
  const patterns = new Patterns(() => live, signal);
  const ring = check('The sensors go round my arm, in order', {
    name: 'ring',
    onchange: reporting(errors, (event) => send('PATCH', path`profiles/${live.id}`, { ring: event.target.checked })),
  });
  const side = h('select', { name: 'side', onchange: () => prefer({ side: side.value }) });
  offer(side, ['right', 'left'], preferences.side);
  const squeeze = button(
    'Make the simulated arm squeeze',
    reporting(errors, () => order(live.id, { gesture: 'close-hand' })),
    { hidden: true },
  );
  reporting(errors, async () => {
    squeeze.hidden = !(await simulatorOf(live.id));
    const profile = await get(path`profiles/${live.id}`);
    ring.control.checked = profile.ring ?? !squeeze.hidden;
    if (profile.ring === null && !squeeze.hidden) await send('PATCH', path`profiles/${live.id}`, { ring: true });
  })();
  let [weakest, strongest] = [Infinity, 0];
  poll(200, signal, errors, async () => {
    fill(sensors, channelsOf(live));
    const levels = live.scope.levels().map((one) => one.level);
    if (!live.hasSignal || !live.status || levels.length === 0 || preferences.fitted.includes(live.id)) return;
    [weakest, strongest] = [Math.min(weakest, Math.max(...levels)), Math.max(strongest, ...levels)];
    const faulty = live.status.faults.map((fault) => fault.channel).join(', ');
    fill(
      verdict,
      faulty
        ? `Sensor ${faulty} has poor contact. Press it to the skin, or tighten the band.`
        : 'Relax your hand, then make a fist.',
    );
    if (faulty || strongest <= MIN_SQUEEZE * weakest) return;
    prefer({ fitted: [...preferences.fitted, live.id].slice(-MAX_REMEMBERED) });
    if (!squeeze.hidden) await order(live.id, { gesture: 'rest' });
  });
  return [
    h('p', {}, 'Put the band round the thickest part of your forearm, snug on bare skin.'),
    h('div', { class: 'fields' }, field('Which arm', side), ring),
    verdict,
    squeeze,
    h('div', { class: 'columns' }, patterns.element, sensors),
  ];
}

function step(title) {
  const [state, body, done] = [h('span'), h('div'), note()];
  const element = h('li', { class: 'card' }, h('div', { class: 'row spread' }, h('h2', {}, title), state), body, done);
  return { element, state, body, done };
}

export default function start(deviceId, signal) {
  const errors = errorLine();
  const steps = ['1. Connect a device', '2. Fit it', '3. Calibrate', '4. Try it'].map(step);
  const [connect, fit, calibrate, tryIt] = steps;
  const devices = h('select', { name: 'device', onchange: () => (location.hash = link('start', devices.value)) });
  const chooser = field('Device', devices);
  const finished = h(
    'div',
    { hidden: true, class: 'row' },
    linkButton('Go to your device', link('device', deviceId), true),
  );
  const live = deviceId ? new LiveDevice(deviceId, signal, errors) : null;
  const another = button('Connect another', () => (location.hash = '#/start//new'), { hidden: !live });
  const adding = location.hash.endsWith('/new');
  let before = null;

  connect.body.append(...connectStep(errors, (id) => (location.hash = link('start', id))).filter(Boolean));
  calibrate.body.append(
    h('p', {}, 'Copy a hand on the screen for about a minute, so that the system learns your gestures.'),
    linkButton('Calibrate', link('calibrate', deviceId), true),
  );
  tryIt.body.append(
    h('p', {}, 'Steer a dot to some targets with your gestures.'),
    linkButton('Try it', link('try', deviceId), true),
  );
  if (live) fit.body.append(...fitStep(live, errors, signal));
  for (const { body } of steps) body.hidden = true;

  poll(700, signal, errors, async () => {
    const [all, wearers] = await Promise.all([get('devices'), get('wearers')]);
    const sending = all.filter(isLive).map((one) => one.deviceId);
    before ??= adding ? sending : [];
    const fresh = sending.find((id) => !before.includes(id));
    if (!live && fresh && !signal.aborted) location.replace(link('start', fresh));
    offer(devices, [...new Set([deviceId, ...sending])].filter(Boolean), deviceId);
    chooser.hidden = !live || devices.length < 2;
    const wearer = wearers.find((one) => one.devices.includes(deviceId));
    const tests = wearer ? (await get(path`wearers/${wearer.subject}`)).targetTests : [];
    const results = [
      sending.includes(deviceId) && `${deviceId} is sending signal.`,
      live && (live.deployment || preferences.fitted.includes(deviceId)) && 'The sensors feel your muscles.',
      live?.deployment && 'It has learned your gestures.',
      tests.some((test) => test.deviceId === deviceId) && 'You have finished a target test.',
    ];
    const present = results.findIndex((result) => !result);
    steps.forEach(({ element, state, body, done }, i) => {
      refill(state, [Boolean(results[i]), i === present], () =>
        results[i] ? badge('good', 'Done') : badge('plain', i === present ? 'Now' : 'To do'),
      );
      fill(done, results[i] || '');
      element.ariaCurrent = i === present ? 'step' : null;
      body.hidden = i !== present;
    });
    finished.hidden = present >= 0;
  });
  chooser.hidden = true;
  return [
    heading('Get started', chooser, another),
    errors,
    h(
      'ol',
      { class: 'stack steps' },
      steps.map((one) => one.element),
    ),
    finished,
  ];
}
