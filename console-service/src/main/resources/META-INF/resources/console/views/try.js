// Reaching targets with a cursor that gestures steer.
import { LatestGesture } from '../age.js';
import { follow, get, path, poll, sleep } from '../api.js';
import { surface } from '../charts.js';
import { card, errorLine, field, figures, fill, h, note, offer, percent, reporting, row } from '../dom.js';
import { Reach, TARGETS, score, targetsFor } from '../fitts.js';
import { isLive, order, simulatorOf, stateBadge } from '../status.js';

const DIRECTIONS = [
  { name: 'Left', key: 'ArrowLeft', way: [-1, 0], preset: 'wrist-flexion' },
  { name: 'Right', key: 'ArrowRight', way: [1, 0], preset: 'wrist-extension' },
  { name: 'Up', key: 'ArrowUp', way: [0, -1], preset: 'open-hand' },
  { name: 'Down', key: 'ArrowDown', way: [0, 1], preset: 'close-hand' },
];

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

/** Where a simulated arm that aims by itself wants to go. It lets go early, since gestures lag. */
function aim({ x, y, target }, moving) {
  const gap = [target.x - x, target.y - y];
  const along = ({ way }) => way[0] * gap[0] + way[1] * gap[1];
  const best = DIRECTIONS.reduce((a, b) => (along(a) >= along(b) ? a : b));
  return along(best) > target.radius * (moving ? 1.2 : 0.7) ? best : null;
}

export default function tryIt(deviceId, signal) {
  const errors = errorLine();
  const canvas = h('canvas', { class: 'arena', role: 'img', 'aria-label': 'The cursor and its target' });
  const [notice, now, results] = [h('p', { class: 'notice' }), h('div'), h('div', { role: 'status' }, note('No target has been tried.'))];
  const devices = h('select', { onchange: () => choose() });
  const choices = new Map(DIRECTIONS.map((direction) => [direction, h('select')]));
  const autopilot = h('input', { type: 'checkbox' });
  const simulatedOnly = h('div', { hidden: true }, note('The arrow keys make this simulated arm’s gestures.'), h('label', { class: 'check' }, autopilot, 'Let it aim by itself'));
  let feed = null;
  let latest = new LatestGesture();
  let wanted = null;
  let running = false;

  function velocity() {
    const decision = latest.get();
    const steering = decision?.state === 'OK' && DIRECTIONS.find((direction) => choices.get(direction).value === decision.gesture);
    return steering ? steering.way.map((part) => part * decision.intensity) : [0, 0];
  }

  function steer(direction) {
    if (simulatedOnly.hidden || direction === wanted) return;
    wanted = direction;
    reporting(errors, () => order(devices.value, { gesture: (direction && choices.get(direction).value) || 'rest' }))();
  }

  const choose = reporting(errors, async () => {
    feed?.abort();
    feed = new AbortController();
    latest = new LatestGesture();
    const { modelId } = await get(path`devices/${devices.value}`);
    const movements = (await get(path`models/${modelId}`)).card.gestures.filter((name) => name.toLowerCase() !== 'rest');
    const spare = movements.filter((name) => DIRECTIONS.every((direction) => direction.preset !== name));
    for (const [{ preset }, select] of choices) {
      select.replaceChildren();
      offer(select, ['', ...movements], movements.includes(preset) ? preset : spare.shift() ?? '');
    }
    simulatedOnly.hidden = !(await simulatorOf(devices.value));
    if (signal.aborted) return;
    follow(devices.value, feed.signal, (message) => latest.accept(message));
  });

  async function reach(target) {
    const attempt = new Reach(target);
    for (let last = performance.now(); !attempt.ended; ) {
      await sleep(20, signal);
      const seconds = (performance.now() - last) / 1000;
      last = performance.now();
      attempt.step(velocity(), seconds);
      if (autopilot.checked) steer(aim(attempt, velocity().some(Boolean)));
      draw(canvas, attempt);
    }
    return attempt;
  }

  async function run() {
    const ways = DIRECTIONS.filter((direction) => choices.get(direction).value).map((direction) => direction.way);
    if (ways.length === 0) throw new Error('Give at least one direction a gesture.');
    running = true;
    const reaches = [];
    for (const target of targetsFor(ways)) {
      reaches.push(await reach(target));
      const { completion, efficiency, overshoots, throughput } = score(reaches);
      fill(results, figures({
        Targets: `${reaches.length} of ${TARGETS}`, 'Completion rate': percent(completion, 0), 'Path efficiency': percent(efficiency, 0),
        Overshoots: overshoots, Throughput: throughput === null ? '–' : `${throughput.toFixed(2)} bit/s`,
      }), !simulatedOnly.hidden && note('From simulated signal.'));
    }
    running = false;
    steer(null);
  }

  for (const type of ['keydown', 'keyup']) {
    addEventListener(type, (event) => {
      const direction = DIRECTIONS.find((one) => one.key === event.key);
      if (!direction || !running || simulatedOnly.hidden) return;
      event.preventDefault();
      steer(type === 'keydown' ? direction : null);
    }, { signal });
  }
  signal.addEventListener('abort', () => { feed?.abort(); steer(null); });

  const start = h('button', { class: 'primary', onclick: reporting(errors, run) }, 'Start');
  const setup = h('fieldset', {}, field('Device', devices), h('div', { class: 'fields' }, [...choices].map(([{ name }, select]) => field(name, select))));
  poll(1000, signal, errors, async () => {
    if (running) return;
    const before = devices.value;
    offer(devices, (await get('devices')).filter((one) => isLive(one) && one.modelId).map((one) => one.deviceId), deviceId);
    fill(notice, devices.value ? [] : ['No live device has a model. ', h('a', { href: '#/calibrate' }, 'Calibrate one'), ' first.']);
    if (devices.value && devices.value !== before) await choose();
  });
  poll(100, signal, errors, () => {
    setup.disabled = running;
    const decision = latest.get();
    start.disabled = running || !decision;
    fill(now, decision ? h('div', { class: 'row spread' }, h('span', { class: 'decision' }, decision.gesture), stateBadge(decision.state)) : note('Not live: no gestures are coming.'));
    if (!running) draw(canvas, null);
  });
  return [h('h1', {}, 'Try it'), notice, errors, h('div', { class: 'main-side' },
    card(null, canvas, note('Steer the dot into each ring and keep it there for half a second. More effort moves it faster. Each target allows 15\u00a0s.')),
    h('div', { class: 'stack' }, card(null, now, h('p'), setup, simulatedOnly, row(start)), card('Results', results)))];
}
