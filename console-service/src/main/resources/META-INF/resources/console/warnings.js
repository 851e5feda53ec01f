// The server's warnings about a deployment, as a question for the person at the page.
import { send } from './api.js';
import { h, row, sentence } from './dom.js';

/** With one of these, a deployed model gives its device no gestures. */
const NOT_SERVING = ['unknown-device', 'signal-mismatch'];

export const allowServing = (warnings) => !warnings.some(({ code }) => NOT_SERVING.includes(code));

/** Says whether to go on. With no warnings there is nothing to ask. Leaving the view is a no. */
export function consent(warnings, signal) {
  if (signal.aborted || warnings.length === 0) return Promise.resolve(!signal.aborted);
  const dialog = h(
    'dialog',
    { id: 'warnings', 'aria-labelledby': 'warnings-title' },
    h(
      'form',
      { method: 'dialog' },
      h('h2', { id: 'warnings-title' }, 'Deploy all the same?'),
      warnings.map(({ message }) => h('p', {}, sentence(message))),
      row(
        h('button', { class: 'primary', value: 'no', autofocus: true }, 'Leave it as it is'),
        h('button', { value: 'yes' }, 'Go ahead'),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  signal.addEventListener('abort', () => dialog.close('no'));
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    });
  });
}

/** Makes a request that deploys, after a dry run. Returns its reply, or null if the person declines. */
export async function sendWithConsent(method, where, body, signal) {
  const { warnings } = await send(method, `${where}?dryRun=true`, body);
  return (await consent(warnings, signal)) ? send(method, where, body) : null;
}
