// Questions before anything that changes what a robot does, or erases.
import { path, send } from './api.js';
import { h, row, sentence } from './dom.js';

/** With one of these, a deployed model gives its device no gestures. */
const NOT_SERVING = ['unknown-device', 'signal-mismatch'];

export const allowServing = (warnings) => !warnings.some(({ code }) => NOT_SERVING.includes(code));

/** Says whether to go on. Escape and leaving the view are a no. */
export function consent({ question, effect, yes = 'Go ahead', warnings = [] }, signal) {
  if (signal.aborted) return Promise.resolve(false);
  const dialog = h(
    'dialog',
    { id: 'question', 'aria-labelledby': 'question-title' },
    h(
      'form',
      { method: 'dialog' },
      h('h2', { id: 'question-title' }, question),
      h('p', {}, effect),
      warnings.map(({ message }) => h('p', { class: 'notice' }, sentence(message))),
      row(
        h('button', { value: 'no', autofocus: true }, 'Leave it as it is'),
        h('button', { class: 'primary', value: 'yes' }, yes),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  const decline = () => dialog.close('no');
  signal.addEventListener('abort', decline);
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      signal.removeEventListener('abort', decline);
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    });
  });
}

export const movesDifferently = (deviceId) => `Whatever ${deviceId} drives will answer differently at once.`;

/** Changes a deployment, after a dry run and a question. Returns the reply, or null if the person declines. */
export async function changeDeployment(deviceId, { question, change = {}, rollBack = false }, signal) {
  const [method, where] = rollBack
    ? ['POST', path`deployments/${deviceId}/rollback`]
    : ['PUT', path`deployments/${deviceId}`];
  const { warnings } = await send(method, `${where}?dryRun=true`, change);
  return (await consent({ question, effect: movesDifferently(deviceId), warnings }, signal))
    ? send(method, where, change)
    : null;
}
