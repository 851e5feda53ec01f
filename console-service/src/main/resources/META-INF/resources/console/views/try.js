// Reaching targets with a cursor that gestures or axes steer.
import { get, path, poll, send, sleep } from '../api.js';
import { surface } from '../canvas.js';
import { wearerOf } from '../device/correction.js';
import { decisionPanel } from '../device/decision.js';
import { pauseBar } from '../device/pause.js';
import {
  button,
  card,
  check,
  errorLine,
  field,
  figures,
  fill,
  h,
  heading,
  link,
  note,
  offer,
  percent,
  refill,
  reporting,
} from '../dom.js';
import { Reach, TARGETS, score, targetsFor } from '../fitts.js';
import { LiveDevice } from '../live.js';
import { order, simulatorOf } from '../simulator.js';
import { isLive } from '../status.js';
import { byAxes, byGestures } from '../steering.js';

const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const RETRY_MS = 2000;

function draw(canvas, reach) {
  const { pen, width } = surface(canvas);
  const circle = (x, y, radius, turn = 1) => {
    pen.beginPath();
    pen.arc(((x + 1) * width) / 2, ((y + 1) * width) / 2, (radius * width) / 2, 0, 2 * Math.PI * turn);
  };
  if (reach) {
    const { x, y, radius } = reach.target;
    Object.assign(pen, { fillStyle: '#d6e9f6', strokeStyle: '#0b6aa8', lineWidth: 2 });
    circle(x, y, radius);
    pen.fill();
    pen.stroke();
    pen.lineWidth = 8;
    circle(x, y, radius, reach.dwelt);
    pen.stroke();
  }
  pen.fillStyle = '#1c2530';
  circle(reach?.x ?? 0, reach?.y ?? 0, 0.03);
  pen.fill();
}

/** Which way a simulated arm that aims by itself pushes. It lets go early, since decisions lag. */
function aim({ x, y, target }, velocity) {
  return [target.x - x, target.y - y].map((gap, i) =>
    Math.abs(gap) > target.radius * (velocity[i] ? 1.2 : 0.6)
      ? Math.sign(gap) * Math.min(0.8, 0.35 + Math.round(4 * Math.abs(gap)) / 5)
      : 0,
  );
}

export const scoreFigures = ({ completion, efficiency, overshoots, throughput }) => ({
  'Completion rate': percent(completion, 0),
  'Path efficiency': percent(efficiency, 0),
  Overshoots: overshoots,
  Throughput: throughput === null ? '–' : `${throughput.toFixed(2)} bit/s`,
});

export default function tryIt(deviceId, signal) {
  const errors = errorLine();
  const canvas = h('canvas', { class: 'arena', role: 'img', 'aria-label': 'The cursor and its target' });
  const [notice, choices, saved] = [h('p', { class: 'notice' }), h('div', { class: 'fields' }), h('div')];
  const results = h('div', {}, note('No target has been tried.'));
  const devices = h('select', { name: 'device', onchange: () => (location.hash = link('try', devices.value)) });
  const autopilot = check('Let it aim by itself');
  const simulatedOnly = h('div', { hidden: true }, note('The arrow keys move this simulated arm.'), autopilot);
  const live = deviceId ? new LiveDevice(deviceId, signal, errors) : null;
  const pressed = new Set();
  let steering = null;
  let running = null;
  let ordered = '';

  function push(way) {
    const wanted = steering && !simulatedOnly.hidden && steering.order(way);
    if (!wanted || JSON.stringify(wanted) === ordered) return;
    ordered = JSON.stringify(wanted);
    reporting(errors, () => order(deviceId, wanted))();
  }

  async function reach(target) {
    const attempt = new Reach(target);
    for (let last = performance.now(); !attempt.ended;) {
      await sleep(20, running.signal);
      const seconds = (performance.now() - last) / 1000;
      last = performance.now();
      // A hidden page or a pause would count against the wearer.
      if (document.hidden || live.status?.gate === 'PAUSED') continue;
      const velocity = steering.velocity(attempt, seconds);
      attempt.step(velocity, seconds);
      if (autopilot.control.checked) push(aim(attempt, velocity));
      draw(canvas, attempt);
    }
    return attempt;
  }

  /** A result waits for the system to answer, so that it is not lost. */
  async function save(test) {
    for (;;) {
      try {
        const wearer = await wearerOf(live);
        await send('POST', path`wearers/${wearer}/target-tests`, test);
        fill(
          saved,
          note('Finished, and kept on ', h('a', { href: link('wearer', wearer) }, `the page of ${wearer}`), '.'),
        );
        return;
      } catch (failure) {
        if (!failure.isTemporary) throw failure;
        await sleep(RETRY_MS, signal);
      }
    }
  }

  async function run() {
    if (steering.ways().length === 0) throw new Error('Choose what moves the dot in at least one direction.');
    const reaches = [];
    running = new AbortController();
    fill(saved);
    fill(notice);
    showRunning();
    stop.focus({ preventScroll: true });
    canvas.scrollIntoView({ block: 'nearest' });
    try {
      for (const target of targetsFor(steering.ways())) {
        reaches.push(await reach(target));
        fill(
          results,
          figures({ Targets: `${reaches.length} of ${TARGETS}`, ...scoreFigures(score(reaches)) }),
          !simulatedOnly.hidden && note('From simulated signal.'),
        );
      }
    } finally {
      running = null;
      push([0, 0]);
    }
    await save({
      deviceId,
      axes: steering.axes,
      simulated: !simulatedOnly.hidden,
      targets: reaches.length,
      ...score(reaches),
    });
  }

  for (const type of ['keydown', 'keyup']) {
    addEventListener(
      type,
      (event) => {
        if (!Object.hasOwn(KEYS, event.key) || !running || simulatedOnly.hidden) return;
        event.preventDefault();
        pressed[type === 'keydown' ? 'add' : 'delete'](event.key);
        push([0, 1].map((i) => 0.7 * [...pressed].reduce((sum, key) => sum + KEYS[key][i], 0)));
      },
      { signal },
    );
  }
  signal.addEventListener('abort', () => running?.abort());

  const start = button('Start', reporting(errors, run), { class: 'primary large', disabled: true });
  const stop = button('Stop', () => running?.abort(), { class: 'large', hidden: true });
  const setup = h('fieldset', {}, field('Device', devices), choices);

  function showRunning() {
    setup.disabled = start.hidden = running !== null;
    stop.hidden = running === null;
    start.disabled = !live?.gesture || !steering;
    if (!running) draw(canvas, null);
  }

  poll(1000, signal, errors, async () => {
    if (running) return;
    const ready = (await get('devices')).filter((one) => isLive(one) && one.modelId).map((one) => one.deviceId);
    if (!live && ready.length && !signal.aborted) location.replace(link('try', ready[0]));
    offer(devices, [...new Set([deviceId, ...ready])].filter(Boolean), deviceId);
    fill(
      notice,
      running || ready.includes(deviceId)
        ? []
        : [
            'This needs a device that is sending and has a model. ',
            h('a', { href: link('start', deviceId) }, 'See what is missing'),
            '.',
          ],
    );
    simulatedOnly.hidden = !live || !(await simulatorOf(deviceId));
  });
  poll(100, signal, errors, () => {
    if (!running && live?.card) {
      refill(
        choices,
        [live.movements, live.axisNames],
        () => (steering = live.axisNames.length ? byAxes(live) : byGestures(live)).fields,
      );
    }
    showRunning();
  });
  return [
    pauseBar(() => live, signal),
    heading('Try it', start, stop),
    notice,
    errors,
    h(
      'div',
      { class: 'main-side' },
      card(
        null,
        canvas,
        note(
          'Steer the dot into each ring and keep it there for half a second. More effort moves it faster. Each target allows 15\u00a0s.',
        ),
      ),
      h(
        'div',
        { class: 'stack' },
        card('Results', h('div', { role: 'status' }, results, saved)),
        card(
          null,
          decisionPanel(() => live, signal),
          setup,
          simulatedOnly,
        ),
      ),
    ),
  ];
}
