// How a device steers the target test's cursor: by four gestures, or by two axes.
import { field, h, offer } from './dom.js';
import { towards } from './fitts.js';
import { nameOf, standardName } from './words.js';

const DIRECTIONS = [
  { name: 'Left', way: [-1, 0], preset: 'wrist-flexion' },
  { name: 'Right', way: [1, 0], preset: 'wrist-extension' },
  { name: 'Up', way: [0, -1], preset: 'open-hand' },
  { name: 'Down', way: [0, 1], preset: 'close-hand' },
];
const DIAGONALS = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
].map((way) => way.map((part) => part * Math.SQRT1_2));

/** Gives each list its preset if that is among the names, and one of the other names if not. */
function offerEach(selects, names, presets, label) {
  const found = presets.map((preset) => names.find((name) => standardName(name) === preset || name === preset));
  const spare = names.filter((name) => !found.includes(name));
  selects.forEach((select, i) => offer(select, ['', ...names], found[i] ?? spare.shift() ?? '', label));
}

/**
 * Both kinds have `fields` to choose with, the `ways` in which targets may lie, the cursor's `velocity`, and the
 * `order` that moves a simulated arm one way.
 */
export function byGestures(live) {
  const selects = DIRECTIONS.map(() => h('select'));
  offerEach(
    selects,
    live.movements,
    DIRECTIONS.map((one) => one.preset),
    nameOf,
  );
  const usable = () =>
    DIRECTIONS.map(({ way }, i) => ({ way, gesture: selects[i].value })).filter((one) => one.gesture);
  return {
    axes: false,
    fields: DIRECTIONS.map(({ name }, i) => field(name, selects[i])),
    ways: () => usable().map((one) => one.way),
    velocity() {
      const decision = live.gesture;
      const way = decision?.state === 'OK' && usable().find((one) => one.gesture === decision.gesture)?.way;
      return way ? way.map((part) => part * decision.intensity) : [0, 0];
    },
    order([x, y]) {
      const along = ({ way }) => way[0] * x + way[1] * y;
      const [best] = usable().sort((a, b) => along(b) - along(a));
      return { gesture: best && along(best) > 0 ? best.gesture : 'rest' };
    },
  };
}

export function byAxes(live) {
  const selects = [h('select'), h('select')];
  offerEach(selects, live.axisNames, ['wrist', 'hand']);
  // The screen's y runs downwards.
  const signs = [1, -1];
  return {
    axes: true,
    fields: [field('Left and right', selects[0]), field('Down and up', selects[1])],
    ways: () =>
      [...DIRECTIONS.map((one) => one.way), ...DIAGONALS].filter((way) =>
        way.every((part, i) => !part || selects[i].value),
      ),
    velocity(cursor, seconds) {
      const { motion } = live;
      return selects.map(({ value: axis }, i) => {
        if (motion?.state !== 'OK' || !Object.hasOwn(motion.axes, axis)) return 0;
        const value = signs[i] * Math.max(-1, Math.min(1, motion.axes[axis]));
        return motion.positions.includes(axis) ? towards([cursor.x, cursor.y][i], value, seconds) : value;
      });
    },
    order(way) {
      const wanted = selects.map(({ value: axis }, i) => [axis, signs[i] * way[i]]).filter(([axis]) => axis);
      if (live.movements.length === 0) return { axes: Object.fromEntries(wanted) };
      const [axis, value] = wanted.sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]))[0];
      return { gesture: value ? live.pairs.get(axis)[value < 0 ? 0 : 1] : 'rest' };
    },
  };
}
