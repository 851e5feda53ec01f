// A figure over time, as SVG, so that it prints sharply.

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [360, 150, 44, 16, 12, 24];
const DAY_MS = 86_400_000;

function svg(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const entry of Object.entries(attributes)) element.setAttribute(...entry);
  element.append(...children.flat());
  return element;
}

/** Points are pairs of a time in milliseconds and a value from 0 to `max`, oldest first. */
export function trend(label, points, { max, unit, bars = false }) {
  const [first, last] = [points[0][0], points.at(-1)[0]];
  const span = Math.max(last - first, bars ? 6 * DAY_MS : 1);
  const x = (time) =>
    points.length === 1 && !bars
      ? (WIDTH + LEFT - RIGHT) / 2
      : LEFT + 14 + ((WIDTH - LEFT - RIGHT - 28) * (time - first)) / span;
  const y = (value) => TOP + (HEIGHT - TOP - BOTTOM) * (1 - Math.max(0, value) / max);
  const date = (time, anchor) =>
    svg(
      'text',
      { x: x(time), y: HEIGHT - 6, 'text-anchor': anchor },
      new Date(time).toLocaleDateString([], { dateStyle: 'medium', timeZone: bars ? 'UTC' : undefined }),
    );
  const wide = Math.max(1, Math.min(24, (0.8 * (WIDTH - LEFT - RIGHT) * DAY_MS) / span));
  return svg(
    'svg',
    { class: 'trend', viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': label },
    [0, max / 2, max].flatMap((value) => [
      svg('line', { x1: LEFT, x2: WIDTH - RIGHT, y1: y(value), y2: y(value) }),
      svg('text', { x: LEFT - 5, y: y(value) + 4, 'text-anchor': 'end' }, `${value}${unit}`),
    ]),
    date(first, 'start'),
    x(last) - x(first) > WIDTH / 2 ? date(last, 'end') : [],
    bars ? [] : svg('polyline', { points: points.map(([time, value]) => `${x(time)},${y(value)}`).join(' ') }),
    points.map(([time, value]) =>
      bars
        ? svg('rect', { x: x(time) - wide / 2, y: y(value), width: wide, height: y(0) - y(value) })
        : svg('circle', { cx: x(time), cy: y(value), r: 3.5 }),
    ),
  );
}
