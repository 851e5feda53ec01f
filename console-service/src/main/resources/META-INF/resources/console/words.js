// Gestures in everyday words, and the other names that they go by.

const GESTURES = {
  rest: ['Relax', 'Let your hand go loose', 'neutral relax no-motion no-movement idle hibernation'],
  'close-hand': [
    'Make a fist',
    'Close your hand, firmly but without straining',
    'fist hand-close hand-closed close closed-hand power-grip power grasp grip hand-grasp',
  ],
  'open-hand': ['Open your hand', 'Spread your fingers wide', 'open hand-open fingers-spread spread'],
  'wrist-flexion': ['Bend your wrist in', 'Bring your palm towards your forearm', 'flexion flex flex-hand wave-in'],
  'wrist-extension': [
    'Bend your wrist back',
    'Bring the back of your hand towards your forearm',
    'extension extend extend-hand wave-out',
  ],
  'radial-deviation': ['Tilt towards your thumb', 'Keep your hand flat, and tilt it sideways', 'radial radial-flexion'],
  'ulnar-deviation': [
    'Tilt towards your little finger',
    'Keep your hand flat, and tilt it sideways',
    'ulnar ulnar-flexion',
  ],
  supination: [
    'Turn your palm up',
    'Turn your forearm, as if to carry a bowl',
    'palm-up supinate wrist-supination forearm-supination',
  ],
  pronation: [
    'Turn your palm down',
    'Turn your forearm, as if to read a watch',
    'palm-down pronate wrist-pronation forearm-pronation',
  ],
  'pinch-grip': [
    'Pinch',
    'Press your thumb and first finger together',
    'pinch fine-grip index-pinch tip-pinch precision-grip',
  ],
  'tripod-grip': ['Hold a pen', 'Press your thumb against your first two fingers', 'tripod chuck chuck-grip'],
  'key-grip': [
    'Hold a key',
    'Press your thumb on the side of your first finger',
    'key lateral lateral-grip side-grip key-pinch',
  ],
  point: ['Point', 'Stretch your first finger, and curl the others', 'pointer pointing index index-point'],
  'two-fingers': ['Show two fingers', 'Stretch your first two fingers in a V', 'victory peace scissors'],
  'thumbs-up': ['Thumbs up', 'Make a fist with your thumb out', 'thumb-up agree'],
  snap: ['Snap your fingers', 'Snap your thumb and middle finger', 'finger-snap'],
  'double-tap': ['Tap twice', 'Tap your thumb and middle finger together twice', 'tap-tap'],
  flick: ['Flick', 'Flick your first finger off your thumb', 'finger-flick'],
};

const STANDARD = new Map(
  Object.entries(GESTURES).flatMap(([name, [, , others]]) =>
    [name, ...others.split(' ')].map((other) => [other, name]),
  ),
);

/** The standard name of a gesture, however it is spelt; any other name stays as it is. */
export const standardName = (gesture) =>
  STANDARD.get(
    gesture
      .trim()
      .replace(/([a-z])([A-Z])/g, '$1-$2')
      .replace(/[\s_]+/g, '-')
      .toLowerCase(),
  ) ?? gesture;

export const isRest = (gesture) => gesture.toLowerCase() === 'rest';

/** A gesture named a+b is both at once. */
export const partsOf = (gesture) => (/^[^+]+(\+[^+]+)+$/.test(gesture) ? gesture.split('+') : [gesture]);

/** A gesture's everyday name, and how to make it. One of the wearer's own keeps its name. */
export function wordsFor(gesture) {
  const known = partsOf(gesture)
    .map(standardName)
    .map((name) => (Object.hasOwn(GESTURES, name) ? GESTURES[name] : [name, 'Make it the same way each time']));
  return known.length === 1
    ? { name: known[0][0], how: known[0][1] }
    : { name: known.map(([name]) => name).join(' + '), how: 'Both at once' };
}

export const nameOf = (gesture) => wordsFor(gesture).name;
export const quoted = (gesture) => `“${nameOf(gesture)}”`;
export const count = (number, thing) => `${number} ${thing}${number === 1 ? '' : 's'}`;

export function duration(seconds) {
  if (seconds < 90) return count(Math.round(seconds), 'second');
  return seconds < 5400 ? count(Math.round(seconds / 60), 'minute') : `${(seconds / 3600).toFixed(1)} hours`;
}
