// How a device answers: one slider, the axes that gestures drive, and every setting behind them.
import { get } from '../api.js';
import { changeDeployment } from '../consent.js';
import { button, card, details, errorLine, field, fill, h, note, offer, refill, reporting, row } from '../dom.js';
import { AXES } from '../hand/poses.js';
import { taskOf } from '../live.js';
import { nameOf, standardName } from '../words.js';

const STEPS = ['Most cautious', 'Cautious', 'Balanced', 'Responsive', 'Most responsive'];

/** Each setting at each step of the slider. Null is its default. */
const SLIDER = {
  gestures: {
    rejection: ['0.9', '0.7', null, '0.3', '0.1'],
    'smoothing-time': ['150ms', '90ms', null, '35ms', '20ms'],
    'min-confidence': ['0.8', '0.6', null, '0.35', '0.3'],
  },
  axes: { 'axis-cutoff': ['0.6', '1', null, '2.5', '4'], 'axis-rate-limit': ['1.5', '3', null, '8', '12'] },
};

function slider(live, apply) {
  const settings = Object.entries(SLIDER[taskOf(live.card)] ?? {});
  if (settings.length === 0) return null;
  const present = STEPS.findIndex((_, step) =>
    settings.every(([name, values]) => (live.deployment.control[name] ?? null) === values[step]),
  );
  const text = h('output', {}, STEPS[present] ?? 'Set by hand');
  const use = h('button', { disabled: true }, 'Use this');
  const input = h('input', {
    type: 'range',
    name: 'response',
    min: 0,
    max: STEPS.length - 1,
    value: present < 0 ? 2 : present,
    'aria-valuetext': text.textContent,
    oninput: () => {
      input.ariaValueText = text.textContent = STEPS[input.value];
      use.disabled = Number(input.value) === present;
    },
  });
  const onsubmit = apply(() => [
    `Change to “${STEPS[input.value]}”?`,
    Object.fromEntries(settings.map(([name, values]) => [name, values[input.value]])),
  ]);
  return h(
    'form',
    { onsubmit },
    field('From cautious to responsive', input),
    h('div', { class: 'row spread' }, text, use),
    note('Cautious makes fewer unwanted movements, and is slower to follow you.'),
  );
}

function axisMap(live, apply) {
  if (live.movements.length === 0) return null;
  const usual = (axis, end) => live.movements.find((name) => standardName(name) === AXES.get(axis)?.[end]) ?? '';
  const rows = [...new Set([...AXES.keys(), ...live.pairs.keys()])].map((axis) => {
    const ends = [0, 1].map((end) => {
      const select = h('select', { name: `${axis}-${end}` });
      offer(select, ['', ...live.movements], live.pairs.get(axis)?.[end] ?? '', nameOf);
      return select;
    });
    return { axis, ends };
  });
  const onsubmit = apply(() => [
    'Change which gestures move the axes?',
    Object.fromEntries(
      rows.flatMap(({ axis, ends: [minus, plus] }) => {
        if (minus.value && !plus.value)
          throw new Error(`Choose a gesture that moves ${axis} up, or none at all for it.`);
        // An axis that goes takes its own settings with it.
        const own = plus.value
          ? []
          : Object.keys(live.deployment.control)
              .filter((key) => key.startsWith(`axis.${axis}.`))
              .map((key) => [key, null]);
        return [[`axis.${axis}`, [plus.value, minus.value].filter(Boolean).join(' - ') || null], ...own];
      }),
    ),
  ]);
  const suggest = () =>
    rows.forEach(({ axis, ends }) =>
      ends.forEach((select, end) => (select.value = usual(axis, 1) && usual(axis, end))),
    );
  return details(
    'Move axes with gestures',
    h(
      'form',
      { onsubmit },
      note('Two opposite gestures make one axis. The harder you push, the faster it moves.'),
      rows.map(({ axis, ends }) =>
        h('div', { class: 'fields' }, field(`${axis}: down`, ends[0]), field(`${axis}: up`, ends[1])),
      ),
      row(button('Fill in the usual pairs', suggest), h('button', {}, 'Use these axes')),
    ),
  );
}

function allSettings(live, choices, apply) {
  const given = live.deployment.control;
  const others = Object.keys(given)
    .filter((name) => choices.every((choice) => choice.name !== name))
    .map((name) => ({ name, value: '', meaning: '' }));
  const inputs = [...choices, ...others].map(({ name, value, meaning }) => ({
    name,
    meaning,
    input: h('input', { name, value: given[name] ?? '', placeholder: value }),
  }));
  const onsubmit = apply(() => [
    'Change these settings?',
    Object.fromEntries(inputs.map(({ name, input }) => [name, input.value.trim() || null])),
  ]);
  return details(
    'All settings',
    h(
      'form',
      { class: 'stack tight', onsubmit },
      note('An empty one has its default.'),
      inputs.map(({ name, meaning, input }) => field([h('strong', {}, name), meaning], input)),
      row(h('button', {}, 'Use these settings')),
    ),
  );
}

/** Returns the card, and the function that brings it up to date. */
export function settingsCard(live, signal) {
  const errors = errorLine();
  const [body, done] = [h('div'), h('p', { class: 'note', role: 'status' })];
  const element = card('How it answers', body, done, errors);
  let choices = null;

  const apply = (describe) =>
    reporting(errors, async () => {
      const [question, control] = describe();
      const reply = await changeDeployment(live.id, { question, change: { control } }, signal);
      fill(done, reply ? 'Changed.' : 'Nothing was changed.');
      await live.refresh();
      await update();
    });

  async function update() {
    element.hidden = !live.deployment;
    if (element.hidden) return;
    choices ??= (await get('catalog')).control;
    refill(body, [live.deployment.modelId, live.deployment.control], () => [
      slider(live, apply),
      axisMap(live, apply),
      allSettings(live, choices, apply),
    ]);
  }
  return { element, update };
}
