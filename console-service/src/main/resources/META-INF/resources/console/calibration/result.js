// How a calibration went, in plain words, with what to try.
import { confusion } from '../charts.js';
import { allowServing } from '../consent.js';
import { badge, button, details, h, link, linkButton, note, percent, row, sentence, table } from '../dom.js';
import { handPicture } from '../hand/hand.js';
import { isRest, nameOf, quoted } from '../words.js';

const QUALITIES = { CHECKING: ['plain', 'Checking'], GOOD: ['good', 'Good'], POOR: ['warn', 'Left out'] };

/** For each of the server's codes, what was wrong and what to try. */
const ADVICE = {
  alike: (names) => [
    `${names} are too much alike`,
    'Make them more different, as by spreading or curling your little finger in one of them. Watch the shapes below.',
  ],
  weak: (names) => [
    `${names} was weak`,
    'Push a little harder. If it stays weak, move the band towards the muscle that bulges.',
  ],
  unsteady: (names) => [`${names} was unsteady`, 'Use less force, and keep it the same until the hand relaxes.'],
  moved: () => ['Your arm was not relaxed between the gestures', 'Rest it on the table, and let your hand go loose.'],
  'bad-signal': (names) => [
    `The signal was poor during ${names}`,
    'Check that every sensor touches bare skin, and that no cable pulls.',
  ],
  'not-found': (names) => [`${names} could not be seen`, 'Make it once, sharply, when its name appears.'],
  missed: (names) => [`${names} was often missed`, 'Make it sharply, and the same way each time.'],
  'not-followed': (names) => [
    `Your arm did not follow in ${names}`,
    'Move with the hand, and push harder as it goes further.',
  ],
};

function advice({ code, gestures, message }, { plan }, actions) {
  const [wrong, cure] = ADVICE[code]?.(gestures.map(quoted).join(' and ')) ?? [sentence(message).slice(0, -1), ''];
  const droppable =
    plan.gestures.length > 1 && plan.mode !== 'refresh'
      ? gestures.filter((name) => plan.gestures.includes(name) && !isRest(name))
      : [];
  return h(
    'div',
    { class: 'advice' },
    plan.mode !== 'tracking' && h('div', { class: 'row nowrap' }, gestures.slice(0, 2).map(handPicture)),
    h(
      'div',
      {},
      h('h3', {}, `${wrong}.`),
      h('p', {}, cure),
      row(
        button(gestures.length > 1 ? 'Record these again' : 'Record it again', actions.redo({ gestures })),
        droppable.map((name) => button(`Drop ${quoted(name)}`, actions.drop(name))),
      ),
    ),
  );
}

function scoreOf({ figures, scores }) {
  if (figures.meanR2 !== undefined)
    return `It followed ${percent(Math.max(0, figures.meanR2), 0)} of the movement (R²) in your last round, which it had not learned from.`;
  const share = figures.recall ?? scores?.accuracy;
  return share === undefined
    ? 'It has learned from these repetitions too. So short a recording leaves nothing to test it on.'
    : `It got ${percent(share, 0)} right of your last round, which it had not learned from.`;
}

function outcome(calibration, actions) {
  const { state, training, verdict, coaching, lacking, warnings, deviceId } = calibration;
  const advices = coaching.map((one) => advice(one, calibration, actions));
  if (state === 'RECORDING') {
    return [
      h('h2', {}, 'This calibration is not finished'),
      h('p', {}, 'What you have recorded is kept.'),
      row(button('Carry on', actions.carryOn, { class: 'primary large' })),
    ];
  }
  if (state === 'CHECKING' || state === 'TRAINING') {
    return [
      h('h2', {}, state === 'CHECKING' ? 'Checking the recordings…' : 'Learning your gestures…'),
      h('progress', { value: training?.progress, 'aria-label': 'Progress' }),
    ];
  }
  if (state === 'DEPLOYED') {
    return [
      h(
        'h2',
        {},
        allowServing(warnings) ? 'It is in use' : 'It is set, but gives no gestures until a signal that fits it comes',
      ),
      h('p', {}, scoreOf(training)),
      row(
        linkButton('Try it on targets', link('try', deviceId), true),
        linkButton('Watch it', link('device', deviceId)),
      ),
    ];
  }
  if (!verdict) {
    return [
      h(
        'h2',
        {},
        training
          ? 'It could not learn from this'
          : lacking.length
            ? 'It needs a few more recordings'
            : 'Everything is recorded',
      ),
      training && h('p', { class: 'error' }, sentence(training.message)),
      advices,
      row(
        lacking.length
          ? button(`Record more of ${lacking.map(quoted).join(', ')}`, actions.redo({}), { class: 'primary' })
          : button('Learn from it', actions.train, { class: 'primary' }),
      ),
    ];
  }
  const title = !verdict.deployable
    ? 'This is not good enough to use yet'
    : verdict.grade === 'WEAK' || advices.length
      ? 'It works, but it could be better'
      : 'That went well';
  return [
    h('h2', {}, title),
    h('p', {}, scoreOf(training)),
    advices,
    advices.length === 0 && verdict.message && h('p', { class: 'notice' }, sentence(verdict.message)),
    verdict.deployable && row(button('Use it', actions.deploy, { class: 'primary large' })),
  ];
}

/** `actions` has the handlers carryOn, train, deploy and startOver, and redo and drop, which make one. */
export function resultOf(calibration, actions) {
  const { state, training, repetitions } = calibration;
  const settled = !['CHECKING', 'TRAINING'].includes(state);
  const shown = repetitions.filter((one) => !isRest(one.gesture) || one.problem);
  return [
    outcome(calibration, actions),
    settled &&
      shown.length > 0 &&
      details(
        'Details',
        training?.modelId && note(`The model is ${training.modelId}.`),
        training?.scores && confusion(training.scores),
        table(
          ['Gesture', 'Result', ''],
          shown.map((one) => [
            [nameOf(one.gesture), one.position && `, ${one.position}`],
            [badge(...QUALITIES[one.quality]), ` ${one.problem}`],
            state !== 'DEPLOYED' &&
              button('Redo', actions.redo({ repetitions: [one.number] }), {
                'aria-label': `Redo ${nameOf(one.gesture)}`,
              }),
          ]),
        ),
      ),
    settled && row(button(state === 'DEPLOYED' ? 'Calibrate something else' : 'Start over', actions.startOver)),
  ];
}
