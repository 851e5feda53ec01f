// From prompts to a deployed model.
import { call, get, path, poll, send, sleep } from '../api.js';
import { confusion } from '../charts.js';
import { badge, check, errorLine, field, fill, h, link, note, offer, percent, reporting, row, table } from '../dom.js';
import { Prompter } from '../prompter.js';
import { isLive } from '../status.js';

const USUAL = ['close-hand', 'open-hand', 'wrist-flexion', 'wrist-extension'];
const LEAST_ACCURACY = 0.7;

const isGood = (label) => label.state === 'ARCHIVED' && !label.problem;
const number = (name, value, min, max, step) => h('input', { type: 'number', name, value, min, max, step, required: true });

function planOf(form) {
  const data = new FormData(form);
  const names = [...data.getAll('gesture'), ...data.get('others').split(',').map((name) => name.trim())];
  const gestures = [...new Set(names)].filter((name) => name && name.toLowerCase() !== 'rest');
  if (gestures.length === 0) throw new Error('Choose at least one gesture.');
  const [repetitions, hold, rest] = ['repetitions', 'hold', 'rest'].map((name) => Number(data.get(name)));
  return { deviceId: data.get('device'), subject: data.get('subject').trim(), gestures, repetitions, hold, rest };
}

export default function calibrate(deviceId, signal) {
  const errors = errorLine();
  const prompter = new Prompter();
  const devices = h('select', { name: 'device', required: true });
  const noDevice = h('p', { class: 'notice' });
  const [recorded, outcome] = [h('div', { class: 'card', hidden: true }), h('section', { class: 'card', hidden: true })];
  let plan = null;
  let labels = [];
  let recording = null;
  let training = false;
  const stop = h('button', { hidden: true, onclick: () => recording.abort() }, 'Stop');
  signal.addEventListener('abort', () => recording?.abort());

  async function record(gestures) {
    recording = new AbortController();
    form.hidden = outcome.hidden = true;
    stop.hidden = false;
    show();
    try {
      await prompter.run(plan, gestures, recording.signal, (label) => labels.push(label));
    } finally {
      recording = null;
      form.hidden = labels.length > 0;
      stop.hidden = true;
      show();
    }
  }

  const redo = (label) => reporting(errors, async () => {
    await call('DELETE', path`labels/${label.labelId}`);
    labels = labels.filter((other) => other.labelId !== label.labelId);
    await record([label.gesture]);
  });

  /** The gestures that still lack the two good repetitions that training and its test need. */
  const lacking = () => ['rest', ...plan.gestures].filter((gesture) => labels.filter((label) => label.gesture === gesture && isGood(label)).length < 2);

  function show() {
    recorded.hidden = labels.length < (recording ? 2 : 1);
    if (recorded.hidden) return;
    const busy = recording !== null || training || labels.some((label) => label.state === 'PENDING');
    const verdict = (label) => (label.state === 'PENDING' ? badge('plain', 'Checking') : isGood(label) ? badge('good', 'Good') : [badge('warn', 'Poor'), ` ${label.problem}`]);
    fill(recorded, h('h2', {}, `Repetitions of ${plan.subject}`),
      row(h('button', { class: 'primary', disabled: busy || lacking().length > 0, onclick: reporting(errors, train) }, 'Train'),
        !busy && lacking().length > 0 && h('button', { onclick: reporting(errors, () => record(lacking())) }, `Record more of ${lacking().join(', ')}`),
        h('button', { disabled: recording !== null || training, onclick: () => { labels = []; form.hidden = false; outcome.hidden = true; show(); } }, 'Start over'),
        note('Poor repetitions are left out. The last of each gesture tests the model.')),
      table(['Gesture', 'Result', ''], labels.filter((label) => label.gesture !== 'rest' || label.problem).map((label) => [
        label.gesture, verdict(label), h('button', { disabled: busy, 'data-label': label.labelId, 'aria-label': `Redo ${label.gesture}`, onclick: redo(label) }, 'Redo'),
      ])));
  }

  async function train() {
    training = true;
    show();
    try {
      // A poor repetition must not stay in the archive, where a later training would take it.
      await Promise.all(labels.filter((label) => !isGood(label)).map((label) => call('DELETE', path`labels/${label.labelId}`)));
      labels = labels.filter(isGood);
      let job = await send('POST', 'jobs', { subject: plan.subject, labelIds: labels.map((label) => label.labelId) });
      outcome.hidden = false;
      for (; ['QUEUED', 'RUNNING'].includes(job.state); job = await get(path`jobs/${job.id}`)) {
        fill(outcome, h('h2', {}, 'Training'), h('progress', { value: job.progress, 'aria-label': 'Training' }), note(job.message));
        await sleep(250, signal);
      }
      outcome.hidden = job.state !== 'SUCCEEDED';
      if (outcome.hidden) throw new Error(`Training failed: ${job.message}.`);
      offerModel(job.modelId, (await get(path`jobs/${job.id}/results`)).scores);
    } finally {
      training = false;
    }
  }

  function offerModel(modelId, scores) {
    const deploy = h('button', { class: 'primary' }, 'Deploy');
    const actions = row(deploy);
    deploy.onclick = reporting(errors, async () => {
      await send('PUT', path`deployments/${plan.deviceId}`, { modelId });
      actions.replaceChildren(badge('good', 'Deployed'), h('a', { class: 'button primary', href: link('device', plan.deviceId) }, 'Watch it'),
        h('a', { class: 'button', href: link('try', plan.deviceId) }, 'Try it on targets'));
      actions.querySelector('a').focus();
    });
    outcome.replaceChildren(h('h2', {}, `${modelId} got ${percent(scores.accuracy)} of the test windows right`),
      scores.accuracy < LEAST_ACCURACY ? h('p', { class: 'notice' }, 'That is too little to control anything. Refit the armband, or redo the gestures that are confused.') : '',
      confusion(scores), h('p'), actions);
    deploy.focus();
  }

  const form = h('form', { class: 'card', onsubmit: reporting(errors, () => {
    plan = planOf(form);
    return record(Array(plan.repetitions).fill(plan.gestures).flat());
  }) },
  h('div', { class: 'fields' }, field('Device', devices), field('Wearer', h('input', { name: 'subject', required: true, maxlength: 128, pattern: '.*\\S.*' }))),
  h('fieldset', {}, h('legend', {}, 'Gestures, besides rest'), [...USUAL, 'pinch-grip'].map((name) => check(name, { name: 'gesture', value: name, checked: USUAL.includes(name) }))),
  h('div', { class: 'fields' }, field('Others, separated by commas', h('input', { name: 'others' })), field('Repetitions', number('repetitions', 3, 2, 20, 1)),
    field('Hold, seconds', number('hold', 3, 1, 20, 0.1)), field('Rest, seconds', number('rest', 2, 1, 20, 0.1))),
  row(h('button', { class: 'primary' }, 'Start'), note('Disconnect whatever this device drives first: its present model goes on deciding.')));

  poll(500, signal, errors, async () => {
    if (!form.hidden) {
      const live = (await get('devices')).filter(isLive).map((one) => one.deviceId);
      offer(devices, live, deviceId);
      fill(noDevice, live.length ? [] : ['No device is sending. ', h('a', { href: '#/devices' }, 'Connect or simulate one'), ' first.']);
    }
    if (labels.some((label) => label.state === 'PENDING')) {
      const known = new Map((await get(path`labels?subject=${plan.subject}`)).map((label) => [label.labelId, label]));
      labels = labels.map((label) => known.get(label.labelId) ?? label);
    }
    show();
  });
  return [h('div', { class: 'row spread' }, h('h1', {}, 'Calibrate'), stop), noDevice, errors, form, prompter.element, outcome, recorded];
}
