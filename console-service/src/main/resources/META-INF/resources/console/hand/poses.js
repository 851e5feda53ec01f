// The poses of the hand. A pose is a flat table of numbers, so that poses can be blended and added.

export const FINGERS = ['index', 'middle', 'ring', 'little'];

/** A finger's three joints, in degrees of bending from the knuckle outwards. */
const finger = (name, [knuckle, middle, tip]) => ({ [`${name}0`]: knuckle, [`${name}1`]: middle, [`${name}2`]: tip });
const fingers = (bend, names = FINGERS) => Object.assign({}, ...names.map((name) => finger(name, bend)));

/** The thumb's two joints and tip: towards the thumb's side, along the fingers, and out of the palm. */
const thumb = (...points) =>
  Object.fromEntries(
    points.flatMap(([x, y, z], i) => [
      [`thumbX${i}`, x],
      [`thumbY${i}`, y],
      [`thumbZ${i}`, z],
    ]),
  );

const STRAIGHT = [0, 0, 0];
const CURLED = [85, 100, 55];
const THUMB_BESIDE = thumb([0.48, 0.48, 0.08], [0.54, 0.76, 0.08], [0.54, 0.98, 0.06]);
const THUMB_ACROSS = thumb([0.46, 0.45, 0.28], [0.32, 0.64, 0.54], [0.06, 0.7, 0.6]);
const THUMB_OUT = thumb([0.6, 0.36, 0.02], [0.88, 0.52, 0], [1.12, 0.6, -0.02]);
const FLAT = { ...fingers(STRAIGHT), ...THUMB_BESIDE, spread: 0 };
const FIST = { ...fingers(CURLED), ...THUMB_ACROSS, spread: 0 };

/**
 * Besides the joints: `flex` bends the wrist towards the palm, `deviate` towards the thumb, and `twist` turns the palm
 * up. `view` turns the whole arm towards its thumb's side, and `lean` lays it down, to show each gesture best.
 */
export const REST = {
  ...finger('index', [16, 22, 10]),
  ...finger('middle', [20, 28, 12]),
  ...finger('ring', [24, 32, 14]),
  ...finger('little', [28, 34, 16]),
  ...thumb([0.5, 0.45, 0.14], [0.6, 0.7, 0.24], [0.6, 0.92, 0.32]),
  spread: 3,
  flex: 0,
  deviate: 0,
  twist: 0,
  view: 42,
  lean: 0,
};

const PINCH = {
  ...finger('index', [42, 58, 36]),
  ...thumb([0.42, 0.38, 0.32], [0.38, 0.6, 0.56], [0.32, 0.85, 0.67]),
  view: 82,
};
const SNAP_READY = {
  ...fingers(CURLED, ['ring', 'little']),
  ...finger('index', [10, 18, 8]),
  ...finger('middle', [48, 52, 26]),
  ...thumb([0.4, 0.4, 0.32], [0.28, 0.64, 0.58], [0.15, 0.86, 0.74]),
  view: 75,
};

/**
 * `pose` is what differs from rest, and `arrow` the joint whose movement is drawn. A brief gesture goes `from` another
 * pose, `beats` times, and has a mark `at` a fingertip.
 */
const GESTURES = {
  rest: { pose: {} },
  'close-hand': { pose: { ...FIST, view: 28 } },
  'open-hand': { pose: { ...fingers([-6, 0, 0]), ...THUMB_OUT, spread: 15, view: 0 } },
  'wrist-flexion': { pose: { ...FLAT, ...fingers([18, 20, 12]), flex: 66, view: 62 }, arrow: 'flex' },
  'wrist-extension': { pose: { ...FLAT, ...fingers([12, 10, 6]), spread: 5, flex: -62, view: 56 }, arrow: 'flex' },
  'radial-deviation': { pose: { ...FLAT, deviate: 28, view: 0 }, arrow: 'deviate' },
  'ulnar-deviation': { pose: { ...FLAT, deviate: -38, view: 0 }, arrow: 'deviate' },
  supination: {
    pose: { ...FLAT, ...THUMB_OUT, ...fingers([6, 12, 8]), spread: 5, twist: 90, view: 38, lean: 90 },
    arrow: 'twist',
  },
  pronation: {
    pose: { ...FLAT, ...THUMB_OUT, ...fingers([6, 12, 8]), spread: 5, twist: -90, view: 38, lean: 90 },
    arrow: 'twist',
  },
  'pinch-grip': {
    pose: {
      ...PINCH,
      ...finger('middle', [10, 14, 6]),
      ...finger('ring', [-4, 8, 4]),
      ...finger('little', [-18, 4, 0]),
    },
  },
  'tripod-grip': {
    pose: { ...PINCH, ...finger('middle', [40, 52, 32]), ...fingers([90, 105, 60], ['ring', 'little']), view: 66 },
  },
  'key-grip': {
    pose: {
      ...FIST,
      ...finger('index', [58, 88, 45]),
      ...thumb([0.48, 0.5, 0.12], [0.53, 0.8, 0.3], [0.48, 1.02, 0.48]),
      view: 48,
      lean: 90,
    },
    key: true,
  },
  point: { pose: { ...FIST, ...finger('index', STRAIGHT), view: 18 } },
  'two-fingers': { pose: { ...FIST, ...fingers(STRAIGHT, ['index', 'middle']), spread: 17, view: 8 } },
  'thumbs-up': {
    pose: { ...FIST, ...thumb([0.58, 0.46, 0.1], [0.88, 0.58, 0.1], [1.14, 0.54, 0.08]), view: 12, lean: 90 },
  },
  snap: {
    from: SNAP_READY,
    beats: 1,
    at: 'thumb',
    pose: {
      ...SNAP_READY,
      ...finger('middle', [95, 80, 30]),
      ...thumb([0.48, 0.46, 0.22], [0.54, 0.76, 0.4], [0.56, 1.02, 0.48]),
    },
  },
  'double-tap': {
    from: { ...THUMB_BESIDE, view: 82 },
    beats: 2,
    at: 'middle',
    pose: { ...SNAP_READY, ...finger('index', [-6, 6, 4]), ...fingers([8, 16, 8], ['ring', 'little']), view: 82 },
  },
  flick: {
    from: { ...FIST, ...PINCH, ...finger('index', [45, 100, 60]) },
    beats: 1,
    at: 'index',
    pose: { ...FIST, ...PINCH, ...finger('index', [-12, 0, 0]) },
  },
};

export const POSE_NAMES = Object.keys(GESTURES);

/** The gestures that an axis lies between, from -1 to 1. */
export const AXES = new Map([
  ['wrist', ['wrist-flexion', 'wrist-extension']],
  ['hand', ['close-hand', 'open-hand']],
  ['forearm', ['pronation', 'supination']],
]);

/** The pose that lies this share of the way from one to another. */
export const blend = (from, to, share) =>
  Object.fromEntries(Object.keys(REST).map((key) => [key, from[key] + share * (to[key] - from[key])]));

/** How to draw a gesture of this standard name; undefined if it has no pose. */
export function drawingOf(name) {
  if (!Object.hasOwn(GESTURES, name)) return undefined;
  const { pose, from, ...rest } = GESTURES[name];
  return { ...rest, pose: { ...REST, ...pose }, from: from && { ...REST, ...from } };
}

/** Several gestures at once, each a pair of its name and a share. A movement of the wrist leaves the fingers alone. */
export function mix(parts) {
  const pose = { ...REST, view: 55 };
  for (const [name, share] of parts) {
    const drawing = drawingOf(name);
    const joints = Object.keys(REST).filter((key) => key !== 'view' && key !== 'lean');
    for (const key of drawing?.arrow ? [drawing.arrow] : drawing ? joints : [])
      pose[key] += share * (drawing.pose[key] - REST[key]);
  }
  return pose;
}
