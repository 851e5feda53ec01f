// What to calibrate. The defaults need only a name and one press.
import { check, details, field, h, note, offer, row } from '../dom.js';
import { handPicture } from '../hand/hand.js';
import { prefer, preferences } from '../preferences.js';
import { nameOf } from '../words.js';

const MODES = {
  gestures: ['Gestures', 'Teach it gestures that you hold. About a minute.'],
  refresh: ['Quick refresh', 'Each gesture once, to bring your present model up to date. About 15 seconds.'],
  brief: ['Brief gestures', 'A snap or a tap, as a button or to wake the device.'],
  tracking: ['Smooth movement', 'Follow a moving hand, to steer several axes at once.'],
};
const HELD = [
  'close-hand',
  'open-hand',
  'wrist-flexion',
  'wrist-extension',
  'pinch-grip',
  'supination',
  'pronation',
  'radial-deviation',
  'ulnar-deviation',
  'point',
  'key-grip',
  'tripod-grip',
];
const BRIEF = ['snap', 'double-tap', 'flick'];
const AXES = {
  wrist: 'Bend the wrist in and back',
  hand: 'Close and open the hand',
  forearm: 'Turn the palm down and up',
};
const POSITIONS = ['arm down', 'arm forward', 'arm raised'];
const ACTIVITY_SECONDS = 120;

const tile = (field, gesture, checked) =>
  h(
    'label',
    { class: 'tile' },
    handPicture(gesture),
    h('span', {}, h('input', { type: 'checkbox', name: field, value: gesture, checked }), ' ', nameOf(gesture)),
  );

const number = (name, min, max, step) => h('input', { type: 'number', name, min, max, step, placeholder: 'usual' });
const only = (modes, ...children) => h('div', { 'data-modes': modes }, children);

function planOf(data) {
  const mode = data.get('mode');
  const own = data
    .get('others')
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
  const timing = Object.fromEntries(
    ['repetitions', 'holdSeconds', 'restSeconds']
      .filter((name) => data.get(name))
      .map((name) => [name, Number(data.get(name))]),
  );
  const positions = data.has('positions') ? POSITIONS : undefined;
  switch (mode) {
    case 'gestures':
      return {
        mode,
        ...timing,
        positions,
        gestures: [...data.getAll('held'), ...own],
        activitySeconds: data.has('activity') ? ACTIVITY_SECONDS : undefined,
      };
    case 'brief':
      return {
        mode,
        ...timing,
        positions,
        gestures: [...new Set([...data.getAll('brief'), ...own, data.get('wake')])].filter(Boolean),
        wake: data.get('wake') || undefined,
      };
    case 'tracking':
      return { mode, ...timing, positions, axes: data.getAll('axis') };
    default:
      return { mode };
  }
}

/** Returns the form, its list of devices and its wearer's field. `onStart` gets the request. */
export function planForm(preferredMode, onStart) {
  const devices = h('select', { name: 'device', required: true });
  const wearer = h('input', { name: 'subject', required: true, maxlength: 128, pattern: '.*\\S.*' });
  const wake = h('select', { name: 'wake' });
  offer(wake, ['', ...BRIEF], '', nameOf);
  const side = h('select', {
    name: 'side',
    onchange: () => {
      prefer({ side: side.value });
      for (const old of form.querySelectorAll('canvas.hand')) old.replaceWith(handPicture(old.dataset.gesture));
    },
  });
  offer(side, ['right', 'left'], preferences.side);
  const first = Object.hasOwn(MODES, preferredMode) ? preferredMode : 'gestures';

  function showMode() {
    for (const part of form.querySelectorAll('[data-modes]'))
      part.hidden = !part.dataset.modes.includes(form.elements.mode.value);
  }

  const form = h(
    'form',
    {
      class: 'card stack',
      onchange: showMode,
      onsubmit: (event) => {
        event.preventDefault();
        onStart({ deviceId: devices.value, subject: wearer.value.trim(), plan: planOf(new FormData(form)) });
      },
    },
    h('div', { class: 'fields' }, field('Device', devices), field('Your name', wearer), field('Which arm', side)),
    h(
      'fieldset',
      {},
      h('legend', {}, 'What to do'),
      h(
        'div',
        { class: 'modes' },
        Object.entries(MODES).map(([mode, [name, text]]) =>
          h(
            'label',
            { class: 'tile' },
            h(
              'span',
              {},
              h('input', { type: 'radio', name: 'mode', value: mode, checked: mode === first }),
              ' ',
              h('strong', {}, name),
            ),
            h('small', {}, text),
          ),
        ),
      ),
    ),
    only(
      'gestures',
      h(
        'fieldset',
        {},
        h('legend', {}, 'Gestures'),
        h(
          'div',
          { class: 'tiles' },
          HELD.slice(0, 5).map((name, i) => tile('held', name, i < 4)),
        ),
        details(
          'More gestures',
          h(
            'div',
            { class: 'tiles' },
            HELD.slice(5).map((name) => tile('held', name, false)),
          ),
        ),
      ),
    ),
    only(
      'brief',
      h(
        'fieldset',
        {},
        h('legend', {}, 'Brief gestures'),
        h(
          'div',
          { class: 'tiles' },
          BRIEF.map((name, i) => tile('brief', name, i < 2)),
        ),
      ),
      h('div', { class: 'fields' }, field('One that wakes the device, and puts it to sleep', wake)),
    ),
    only(
      'tracking',
      h(
        'fieldset',
        {},
        h('legend', {}, 'Movements'),
        Object.entries(AXES).map(([axis, text], i) => check(text, { name: 'axis', value: axis, checked: i < 2 })),
      ),
    ),
    only(
      'gestures brief tracking',
      details(
        'More options',
        only(
          'gestures',
          check('Add two minutes of everyday activity, so that it learns to ignore it', { name: 'activity' }),
        ),
        check('Repeat with the arm down, forward and raised', { name: 'positions' }),
        only('gestures brief', field('Gestures of your own, separated by commas', h('input', { name: 'others' }))),
        h(
          'div',
          { class: 'fields' },
          field('Repetitions', number('repetitions', 2, 20, 1)),
          field('Seconds for each', number('holdSeconds', 1, 20, 0.1)),
          field('Seconds of rest', number('restSeconds', 1, 20, 0.1)),
        ),
      ),
    ),
    row(
      h('button', { class: 'primary large' }, 'Start'),
      check('Sound', {
        name: 'sound',
        checked: preferences.sound,
        onchange: (event) => prefer({ sound: event.target.checked }),
      }),
      note('The device is paused while you calibrate.'),
    ),
  );
  showMode();
  return { form, devices, wearer };
}
