// Drives a calibration on the server, from its first prompt to a model in use. The server keeps all of its state.
import { get, path, poll, send } from '../api.js';
import { planForm } from '../calibration/form.js';
import { Prompter } from '../calibration/prompter.js';
import { resultOf } from '../calibration/result.js';
import { consent, movesDifferently } from '../consent.js';
import { button, card, errorLine, fill, h, heading, link, offer, refill, reporting } from '../dom.js';
import { LiveDevice } from '../live.js';
import { Patterns } from '../pattern.js';
import { isLive } from '../status.js';
import { quoted } from '../words.js';

/** The server ends a calibration's pause a minute after its last request. */
const KEEP_PAUSED_MS = 20000;

export default function calibrate(deviceId, signal, mode) {
  const errors = errorLine();
  const noDevice = h('p', { class: 'notice' });
  const outcome = h('fieldset', {
    class: 'card stack tight outcome',
    'aria-label': 'Result',
    tabindex: -1,
    hidden: true,
  });
  const prompter = new Prompter(signal);
  let calibration = null;
  let recording = null;
  let acting = false;
  let live = null;
  let following = null;
  const patterns = new Patterns(() => live, signal);
  const patternCard = card('Your patterns', patterns.element);
  const stop = button('Stop', () => recording.abort(), { hidden: true, class: 'large' });
  signal.addEventListener('abort', () => [recording, following].forEach((one) => one?.abort()));

  const post = async (step, body) =>
    update(await send('POST', `${path`calibrations/${calibration.id}`}/${step}`, body));

  /** The server expects one request at a time, so every button waits for the action before. */
  const action = (work) =>
    reporting(errors, async () => {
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
    update(calibration);
    stop.focus();
    try {
      await prompter.run(calibration, recording.signal, update);
    } finally {
      recording = null;
    }
  }

  const actions = {
    carryOn: action(record),
    train: action(() => post('train')),
    redo: (which) =>
      action(async () => {
        await post('redo', which);
        await record();
      }),
    drop: (gesture) =>
      action(async () => {
        if (
          await consent(
            { question: `Drop ${quoted(gesture)}?`, effect: 'The new model will not know it.', yes: 'Drop it' },
            signal,
          )
        )
          await post('drop', { gesture });
      }),
    deploy: action(async () => {
      // The device may have changed since the model was trained.
      update(await get(path`calibrations/${calibration.id}`));
      const question = {
        question: `Use it on ${calibration.deviceId}?`,
        effect: `The pause ends. ${movesDifferently(calibration.deviceId)}`,
        warnings: calibration.warnings,
      };
      if (await consent(question, signal)) await post('deploy');
    }),
    startOver: action(async () => {
      const question = {
        question: 'Start over?',
        effect: 'This calibration ends, and so does its pause: the device goes on with the model that it had.',
      };
      if (calibration.open && !(await consent(question, signal))) return;
      if (calibration.open) await post('stop');
      calibration = null;
    }),
  };

  function update(next) {
    calibration = next;
    form.hidden = calibration !== null;
    form.inert = acting;
    stop.hidden = recording === null;
    patternCard.hidden = !calibration || ['brief', 'tracking'].includes(calibration.plan.mode);
    outcome.hidden = !calibration || recording !== null;
    outcome.disabled = acting;
    if (!calibration) return;
    patterns.show(calibration.levels);
    if (outcome.hidden) return;
    const { state, training, repetitions, coaching, lacking } = calibration;
    refill(outcome, [state, training, repetitions, coaching, lacking], () => resultOf(calibration, actions));
    if ((!acting && !document.activeElement.checkVisibility?.()) || document.activeElement === document.body)
      outcome.focus({ preventScroll: true });
  }

  const { form, devices, wearer } = planForm(mode, (request) =>
    action(async () => {
      update(await send('POST', 'calibrations', request));
      await record();
    })(),
  );

  /** Follows the chosen device, and takes up the calibration that it has open, as after a reload. */
  async function choose(id) {
    const [[open], profile] = await Promise.all([
      get(path`calibrations?device=${id}&open=true`),
      get(path`profiles/${id}`),
    ]);
    const resumed = open && (await get(path`calibrations/${open.id}`));
    if (signal.aborted) return;
    following?.abort();
    following = new AbortController();
    live = new LiveDevice(id, following.signal, errors);
    history.replaceState(null, '', link('calibrate', id));
    wearer.value ||= profile.wearer ?? '';
    if (resumed && !acting && !calibration) update(resumed);
  }

  poll(500, signal, errors, async () => {
    if (!calibration) {
      const sending = (await get('devices')).filter(isLive).map((one) => one.deviceId);
      offer(devices, sending, deviceId);
      fill(
        noDevice,
        sending.length
          ? []
          : ['No device is sending. ', h('a', { href: '#/start' }, 'Connect or simulate one'), ' first.'],
      );
      // A device that has gone silent may still have a calibration to come back to.
      const chosen = live ? devices.value : deviceId || devices.value;
      if (chosen && chosen !== live?.id) await choose(chosen);
    }
    if (calibration) fill(noDevice);
    const asked = calibration;
    if (acting || !asked) return;
    if (['CHECKING', 'TRAINING'].includes(asked.state)) {
      const latest = await get(path`calibrations/${asked.id}`);
      if (calibration === asked && !acting) update(latest);
    } else if (asked.state === 'RECORDED' && !asked.training && asked.lacking.length === 0 && !errors.textContent) {
      await actions.train();
    }
  });
  poll(KEEP_PAUSED_MS, signal, errors, async () => {
    if (!acting && calibration?.open && calibration.state !== 'RECORDING' && !document.hidden)
      await send('POST', path`calibrations/${calibration.id}/next`);
  });
  update(null);
  return [heading('Calibrate', stop), noDevice, errors, form, prompter.element, outcome, patternCard];
}
