// Drives a calibration on the server, from its first prompt to a deployed model.
import { get, path, poll, send } from '../api.js';
import { confusion } from '../charts.js';
import { badge, check, errorLine, field, fill, h, link, note, offer, percent, reporting, row, sentence, table } from '../dom.js';
import { Prompter } from '../prompter.js';
import { isLive } from '../status.js';
import { allowServing, consent } from '../warnings.js';

const DEFAULT_GESTURES = ['close-hand', 'open-hand', 'wrist-flexion', 'wrist-extension'];
const QUALITIES = { CHECKING: ['plain', 'Checking'], GOOD: ['good', 'Good'], POOR: ['warn', 'Poor'] };

const number = (name, value, min, max, step) => h('input', { type: 'number', name, value, min, max, step, required: true });

function requestOf(form) {
  const data = new FormData(form);
  const gestures = [...data.getAll('gesture'), ...data.get('others').split(',').map((name) => name.trim())].filter(Boolean);
  const [repetitions, holdSeconds, restSeconds] = ['repetitions', 'hold', 'rest'].map((name) => Number(data.get(name)));
  return { deviceId: data.get('device'), subject: data.get('subject').trim(), plan: { gestures, repetitions, holdSeconds, restSeconds } };
}

export default function calibrate(deviceId, signal) {
  const errors = errorLine();
  const prompter = new Prompter();
  const devices = h('select', { name: 'device', required: true });
  const noDevice = h('p', { class: 'notice' });
  const [recorded, outcome] = [h('div', { class: 'card', hidden: true }), h('section', { class: 'card', hidden: true })];
  let calibration = null;
  let recording = null;
  let acting = false;
  const stop = h('button', { hidden: true, onclick: () => recording.abort() }, 'Stop');
  signal.addEventListener('abort', () => recording?.abort());

  const post = async (step, body) => update(await send('POST', `${path`calibrations/${calibration.id}`}/${step}`, body));

  /** The server expects one request at a time, so every button waits for the action before. */
  const action = (work) => reporting(errors, async () => {
    if (acting) return;
    acting = true;
    update(calibration);
    try {
      await work();
    } finally {
      acting = false;
      update(calibration);
    }
  });

  async function record() {
    recording = new AbortController();
    if (signal.aborted) recording.abort();
    try {
      await prompter.run(calibration, recording.signal, update);
    } catch (failure) {
      await post('stop');
      throw failure;
    } finally {
      recording = null;
      if (calibration.repetitions.length === 0) calibration = null;
    }
  }

  const redo = (repetitions) => action(async () => {
    await post('redo', { repetitions });
    await record();
  });

  const deploy = action(async () => {
    // The device may have changed since the model was trained.
    update(await get(path`calibrations/${calibration.id}`));
    if (await consent(calibration.warnings, signal)) await post('deploy');
  });

  function update(next) {
    calibration = next;
    form.hidden = calibration !== null;
    stop.hidden = recording === null;
    showRepetitions();
    showOutcome();
  }

  function showRepetitions() {
    recorded.hidden = !calibration || calibration.repetitions.length < (recording ? 2 : 1);
    if (recorded.hidden) return;
    const { subject, state, lacking, repetitions } = calibration;
    const busy = acting || ['CHECKING', 'TRAINING'].includes(state);
    fill(recorded, h('h2', {}, `Repetitions of ${subject}`),
      row(h('button', { class: 'primary', disabled: busy || lacking.length > 0, onclick: action(() => post('train')) }, 'Train'),
        !busy && lacking.length > 0 && h('button', { onclick: redo([]) }, `Record more of ${lacking.join(', ')}`),
        h('button', { disabled: acting || state === 'TRAINING', onclick: action(async () => { await post('stop'); calibration = null; }) }, 'Start over'),
        note('Poor repetitions are left out. The last of each gesture tests the model.')),
      table(['Gesture', 'Result', ''], repetitions.filter((one) => one.gesture !== 'rest' || one.problem).map((one) => [
        one.gesture, [badge(...QUALITIES[one.quality]), ` ${one.problem}`],
        h('button', { disabled: busy, 'data-label': one.labelId, 'aria-label': `Redo ${one.gesture}`, onclick: redo([one.number]) }, 'Redo'),
      ])));
  }

  function showOutcome() {
    outcome.hidden = !calibration?.training;
    if (outcome.hidden) return;
    const { training, verdict, state, warnings } = calibration;
    if (!verdict) {
      fill(outcome, h('h2', {}, 'Training'), training.running && h('progress', { value: training.progress, 'aria-label': 'Training' }),
        training.running ? note(training.message) : h('p', { class: 'error' }, `Training failed: ${training.message}.`));
      return;
    }
    const { modelId, scores } = training;
    const deployed = state === 'DEPLOYED';
    const problems = verdict.deployable ? warnings.map((warning) => warning.message) : [verdict.message];
    fill(outcome, h('h2', {}, scores ? `${modelId} got ${percent(scores.accuracy)} of the test windows right` : `${modelId} has not been tested`),
      scores && note(`Its worst gesture is ${verdict.worstGesture}, at ${percent(verdict.worstRecall)}.`),
      h('div', { class: 'stack' }, problems.map((problem) => h('p', { class: 'notice' }, sentence(problem)))),
      scores && confusion(scores), h('p'),
      deployed ? row(allowServing(warnings) ? badge('good', 'Deployed') : badge('warn', 'Deployed, but it gives no gestures'),
        h('a', { class: 'button primary', href: link('device', calibration.deviceId) }, 'Watch it'),
        h('a', { class: 'button', href: link('try', calibration.deviceId) }, 'Try it on targets'))
        : verdict.deployable && row(h('button', { class: 'primary', disabled: acting, onclick: deploy }, 'Deploy')));
    if (document.activeElement === document.body && !acting) outcome.querySelector('.primary')?.focus();
  }

  const form = h('form', { class: 'card', onsubmit: action(async () => {
    update(await send('POST', 'calibrations', requestOf(form)));
    await record();
  }) },
  h('div', { class: 'fields' }, field('Device', devices), field('Wearer', h('input', { name: 'subject', required: true, maxlength: 128, pattern: '.*\\S.*' }))),
  h('fieldset', {}, h('legend', {}, 'Gestures, besides rest'), [...DEFAULT_GESTURES, 'pinch-grip'].map((name) => check(name, { name: 'gesture', value: name, checked: DEFAULT_GESTURES.includes(name) }))),
  h('div', { class: 'fields' }, field('Others, separated by commas', h('input', { name: 'others' })), field('Repetitions', number('repetitions', 3, 2, 20, 1)),
    field('Hold, seconds', number('hold', 3, 1, 20, 0.1)), field('Rest, seconds', number('rest', 2, 1, 20, 0.1))),
  row(h('button', { class: 'primary' }, 'Start'), note('Disconnect whatever this device drives first: its present model goes on deciding.')));

  poll(500, signal, errors, async () => {
    if (!form.hidden) {
      const live = (await get('devices')).filter(isLive).map((one) => one.deviceId);
      offer(devices, live, deviceId);
      fill(noDevice, live.length ? [] : ['No device is sending. ', h('a', { href: '#/devices' }, 'Connect or simulate one'), ' first.']);
    }
    const asked = calibration;
    if (!acting && ['CHECKING', 'TRAINING'].includes(asked?.state)) {
      const latest = await get(path`calibrations/${asked.id}`);
      if (calibration === asked && !acting) update(latest);
    }
  });
  return [h('div', { class: 'row spread' }, h('h1', {}, 'Calibrate'), stop), noDevice, errors, form, prompter.element, outcome, recorded];
}
