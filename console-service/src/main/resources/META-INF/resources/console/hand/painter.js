// Paints a hand's skeleton on a canvas, the furthest part first.
import { surface } from '../canvas.js';
import { REST, blend } from './poses.js';
import { skeletonOf } from './skeleton.js';

const [INK, SKIN, NAIL, BAND, ARROW] = ['#22303d', '#cfe3f3', '#ffffff', '#22303d', '#b85400'];
const OUTLINE = 0.03;
const SPAN = 3.4;

function stroke(pen, points, width, colour) {
  Object.assign(pen, { lineWidth: width, strokeStyle: colour });
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
}

/** The convex hull, by Andrew's monotone chain. */
function hull(points) {
  const half = (sorted) => {
    const chain = [];
    const turnsLeft = ([a, b], c) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
    for (const point of sorted) {
      while (chain.length > 1 && !turnsLeft(chain.slice(-2), point)) chain.pop();
      chain.push(point);
    }
    return chain;
  };
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...half(sorted), ...half(sorted.reverse())];
}

const between = (a, b, share) => a.map((value, i) => value + share * (b[i] - value));
const depthOf = (points) => points.reduce((sum, point) => sum + point[2], 0) / points.length;

/** The forearm, the palm and the ball of the thumb share one outline. */
function paintBody(pen, { palm, elbow, band, digits, creases, palmFacing }) {
  for (const [grown, colour] of [
    [2 * OUTLINE, INK],
    [0, SKIN],
  ]) {
    stroke(pen, [elbow, [0, 0]], 0.54 + grown, colour);
    stroke(pen, digits.thumb.joints.slice(0, 2), 0.27 + grown, colour);
    stroke(pen, hull(palm), 0.2 + grown, colour);
    pen.fillStyle = SKIN;
    pen.fill();
  }
  pen.lineCap = 'butt';
  stroke(pen, band, 0.66, BAND);
  pen.lineCap = 'round';
  for (const [from, bend, to] of palmFacing > 0.4 ? creases : []) {
    Object.assign(pen, { lineWidth: 0.02, strokeStyle: '#6d8ba3' });
    pen.beginPath();
    pen.moveTo(from[0], from[1]);
    pen.quadraticCurveTo(bend[0], bend[1], to[0], to[1]);
    pen.stroke();
  }
}

/** A bone's outline starts beyond its joint, and its skin covers that joint, so that a finger is one shape. */
function paintBone(pen, { joints, radius, nail }, i) {
  const [from, to] = [joints[i], joints[i + 1]];
  const seen = Math.hypot(to[0] - from[0], to[1] - from[1]);
  stroke(pen, [between(from, to, Math.min(1, radius / 2 / seen)), to], 2 * (radius + OUTLINE), INK);
  stroke(pen, [between(from, to, -Math.min(0.5, 0.03 / seen)), to], 2 * radius, SKIN);
  if (i === 2 && nail[2] > 0.3) {
    stroke(pen, [between(from, to, 0.7), to], 1.2 * radius, '#6d8ba3');
    stroke(pen, [between(from, to, 0.7), to], 0.9 * radius, NAIL);
  }
}

function paintArrow(pen, points) {
  const [[x0, y0], [x, y]] = points.slice(-2);
  const heading = Math.atan2(y - y0, x - x0);
  const barb = (side) => [x - 0.2 * Math.cos(heading + side), y - 0.2 * Math.sin(heading + side)];
  for (const [width, colour] of [
    [0.12, '#fff'],
    [0.065, ARROW],
  ]) {
    stroke(pen, points, width, colour);
    stroke(pen, [barb(0.55), [x, y], barb(-0.55)], width, colour);
  }
}

/** The way of the fingertips as the wrist bends, or a curve round the forearm as it turns. */
function arrowOf(pose, joint, skeleton) {
  const shares = Array.from({ length: 16 }, (_, i) => i / 15);
  if (joint === 'twist') {
    return shares.map((share) => {
      const across = Math.sign(pose.twist) * (2 * share - 1);
      return [-skeleton.inArm([0, 0.18 + 0.2 * across ** 2, 0])[0] - 0.05, 0.62 * across];
    });
  }
  const reach = joint === 'flex' ? 1.5 : 2.08;
  return shares.map((share) => {
    const start = { ...pose, [joint]: joint === 'flex' ? -0.1 * pose[joint] : -0.2 * pose[joint] };
    return skeletonOf(blend(start, pose, (joint === 'flex' ? 0.72 : 0.9) * share)).inHand([0, reach, 0]);
  });
}

/** Rays that show a brief gesture: one fan for each beat. */
function paintSparks(pen, [x, y], beats) {
  for (let beat = 0; beat < beats; beat++) {
    Object.assign(pen, { lineWidth: 0.05, strokeStyle: ARROW });
    pen.beginPath();
    pen.arc(x, y, 0.3 + 0.16 * beat, 0.62 * Math.PI, 1.2 * Math.PI);
    pen.stroke();
  }
}

/**
 * Paints a pose. `marks` may have the `arrow`, `at`, `beats` and `key` of a gesture's drawing, and `unknown` for one
 * with no pose.
 */
export function paint(canvas, pose, side, marks = {}) {
  const { pen, width, height } = surface(canvas);
  const scale = Math.min(width, height) / SPAN;
  const mirror = side === 'left' ? -1 : 1;
  const lying = (pose.lean - REST.lean) / 90;
  pen.save();
  // A bent wrist moves aside, so that its fingers stay in the picture.
  const aside = 0.55 * lying + (0.5 * pose.flex) / 90;
  pen.translate(width / 2 + mirror * scale * aside, height / 2 + scale * (0.62 - 0.52 * lying));
  pen.scale(mirror * scale, -scale);
  Object.assign(pen, { lineCap: 'round', lineJoin: 'round', globalAlpha: 1 });

  const skeleton = skeletonOf(pose);
  const parts = [
    { depth: depthOf(skeleton.palm) - 0.14 * Math.sign(skeleton.palmFacing), paint: () => paintBody(pen, skeleton) },
  ];
  for (const [name, digit] of Object.entries(skeleton.digits)) {
    for (const i of name === 'thumb' ? [1, 2] : [0, 1, 2]) {
      parts.push({ depth: depthOf(digit.joints.slice(i, i + 2)) + 0.03 * i, paint: () => paintBone(pen, digit, i) });
    }
  }
  if (marks.key) {
    const points = [skeleton.inHand([0.4, 1.05, 0.52]), skeleton.inHand([0.4, 1.85, 0.52])];
    const tooth = (share) => [
      between(...points, share),
      between(...points, share).map((value, i) => value - (i === 1 ? 0.17 : 0)),
    ];
    parts.push({
      depth: points[0][2] - 0.02,
      paint: () => [points, tooth(1), tooth(0.8)].forEach((line) => stroke(pen, line, 0.09, ARROW)),
    });
  }
  for (const part of parts.sort((a, b) => a.depth - b.depth)) part.paint();
  if (marks.arrow) paintArrow(pen, arrowOf(pose, marks.arrow, skeleton));
  if (marks.at) paintSparks(pen, skeleton.digits[marks.at].joints[3], marks.beats);
  pen.restore();

  if (marks.unknown) {
    Object.assign(pen, { font: `700 ${0.9 * scale}px system-ui, sans-serif`, fillStyle: ARROW });
    pen.fillText('?', width / 2 + 1.1 * scale, height / 2 - scale);
  }
}
