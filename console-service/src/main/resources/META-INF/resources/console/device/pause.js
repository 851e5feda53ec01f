// The bar that says whether a device is awake, with the button that stops it.
import { path, send } from '../api.js';
import { consent } from '../consent.js';
import { button, errorLine, fill, h, reporting } from '../dom.js';
import { everyFrame } from '../canvas.js';
import { gateBadge } from '../status.js';
import { quoted } from '../words.js';

const isCalibration = (holder) => holder.startsWith('calibration');

function meaningOf({ status, deployment, hasSignal }) {
  const wake = deployment?.control.wake;
  if (status.pausedBy.some(isCalibration)) return 'It is being calibrated.';
  if (status.gate === 'PAUSED') return 'Nothing moves until it is resumed.';
  if (status.pausedBy.length > 0) return 'Pausing…';
  if (!hasSignal) return 'No signal, so nothing moves.';
  if (status.gate === 'ASLEEP') return wake ? `${quoted(wake)} wakes it.` : '';
  return wake ? `${quoted(wake)} puts it to sleep.` : 'Your gestures move it.';
}

/** `live` gives the device, if there is one yet. Pausing never asks first, since it only stops things. */
export function pauseBar(live, signal) {
  const errors = errorLine();
  const state = h('div', { role: 'status' });
  const order = (what) => send('POST', `${path`controls/${live().id}`}/${what}`).then(() => live().refresh());
  // Two buttons, so that a second, hurried press of Pause can never resume.
  const pause = button(
    'Pause',
    reporting(errors, () => order('pause')),
    { class: 'pause' },
  );
  const resume = button(
    'Resume',
    reporting(errors, async () => {
      const question = {
        question: `Resume ${live().id}?`,
        effect: 'Whatever it drives can move again.',
        yes: 'Resume it',
      };
      if (await consent(question, signal)) await order('resume');
    }),
    { hidden: true },
  );
  const bar = h(
    'section',
    { class: 'pause-bar', 'aria-label': 'Pause', hidden: true },
    h('div', {}, state, errors),
    resume,
    pause,
  );
  let shownAt = 0;
  everyFrame(signal, (now) => {
    if (now - shownAt < 200) return;
    shownAt = now;
    const { status, deployment } = live() ?? {};
    bar.hidden = !status || !deployment;
    if (bar.hidden) return;
    resume.hidden = status.pausedBy.every(isCalibration);
    fill(state, status.gate && gateBadge(status.gate), ' ', meaningOf(live()));
  });
  return bar;
}
