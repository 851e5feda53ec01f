// "That was wrong": the wearer says what the last movement was meant to be, and that becomes a label.
import { get, path, send } from '../api.js';
import { button, errorLine, fill, h, note, reporting, row } from '../dom.js';
import { handPicture } from '../hand/hand.js';
import { nameOf, quoted } from '../words.js';

/** The end of a long movement is enough, and a label has a limit. */
const MAX_SECONDS = 10;

/** The wearer in its profile, or else the person whose model serves it. */
export async function wearerOf(live) {
  return (await get(path`profiles/${live.id}`)).wearer ?? (await get(path`models/${live.deployment.modelId}`)).subject;
}

function samplesOf({ first, last }, { recipe }) {
  const startSample = Math.max(
    0,
    first.endSample - recipe.window * recipe.decimation,
    last.endSample - Math.round(MAX_SECONDS * recipe.sampleRateHz),
  );
  return { sessionId: last.sessionId, startSample, endSample: last.endSample };
}

export function correction(live) {
  const errors = errorLine();
  const done = h('div', { role: 'status' });
  const choices = h('div');

  const choose = (samples, meant) =>
    reporting(errors, async () => {
      const label = meant ? { gesture: meant } : { gesture: '(background)', kind: 'background' };
      await send('POST', 'labels', { subject: await wearerOf(live), deviceId: live.id, ...samples, ...label });
      close();
      fill(done, note(`Noted as ${meant ? quoted(meant) : 'no gesture'}. The next training learns from it.`));
    });

  function close() {
    choices.replaceChildren();
    open.focus();
  }

  const open = button('That was wrong', () => {
    if (!live.movement) {
      fill(done, note('There has been no movement since you opened this page.'));
      return;
    }
    // It is taken now, since reaching for the answer may make another.
    const samples = samplesOf(live.movement, live.card);
    const taken = live.movement.last.gesture;
    fill(done);
    choices.replaceChildren(
      h('p', {}, `It took that for ${quoted(taken)}. What did you mean?`),
      h(
        'div',
        { class: 'tiles' },
        live.movements
          .filter((name) => name !== taken)
          .map((name) => button([handPicture(name), nameOf(name)], choose(samples, name), { class: 'tile' })),
      ),
      row(button('Nothing at all', choose(samples, null)), button('Cancel', close)),
    );
    choices.querySelector('button').focus();
  });
  return h('div', { class: 'stack tight' }, row(open), choices, done, errors);
}
