// Where each bone of a right hand lies in a pose. x is to the right, y up and z towards the viewer; the wrist is at 0.
import { FINGERS } from './poses.js';

/** Each finger's knuckle, the lengths of its bones, and how far it fans out. */
const BUILD = {
  index: { knuckle: [0.3, 0.93, 0], bones: [0.4, 0.25, 0.18], fan: 1, radius: 0.095 },
  middle: { knuckle: [0.1, 0.98, 0], bones: [0.44, 0.28, 0.19], fan: -0.1, radius: 0.097 },
  ring: { knuckle: [-0.1, 0.94, 0], bones: [0.41, 0.26, 0.18], fan: -0.9, radius: 0.092 },
  little: { knuckle: [-0.29, 0.85, 0], bones: [0.32, 0.19, 0.16], fan: -2, radius: 0.083 },
};
const PALM = [
  [-0.2, 0.04],
  [0.2, 0.04],
  [0.33, 0.3],
  [0.31, 0.9],
  [0.1, 0.95],
  [-0.1, 0.91],
  [-0.29, 0.82],
  [-0.3, 0.3],
];
const CREASES = [
  [
    [0.3, 0.62],
    [0.08, 0.5],
    [0.02, 0.2],
  ],
  [
    [0.14, 0.78],
    [-0.1, 0.66],
    [-0.3, 0.66],
  ],
];

/** Turns a point in the plane of two of its coordinates, from the first towards the second. */
function turned(point, a, b, degrees) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const result = [...point];
  result[a] = cos * point[a] - sin * point[b];
  result[b] = sin * point[a] + cos * point[b];
  return result;
}

const along = (point, direction, length) => point.map((value, i) => value + length * direction[i]);

/** The parts to draw, already turned as the pose's view and lean say. */
export function skeletonOf(pose) {
  const inArm = (point) => turned(turned(point, 0, 2, pose.view), 0, 1, pose.lean);
  const inForearm = (point) => inArm(turned(point, 2, 0, pose.twist));
  const inHand = (point) => inForearm(turned(turned(point, 1, 0, pose.deviate), 1, 2, pose.flex));

  const digits = Object.fromEntries(
    FINGERS.map((name) => {
      const { knuckle, bones, fan, radius } = BUILD[name];
      const joints = [knuckle];
      let bend = 0;
      const bent = (direction) => turned(turned(direction, 1, 2, bend), 1, 0, fan * pose.spread);
      bones.forEach((length, i) => {
        bend += pose[`${name}${i}`];
        joints.push(along(joints[i], bent([0, 1, 0]), length));
      });
      return [name, { joints: joints.map(inHand), radius, nail: inHand(bent([0, 0, -1])) }];
    }),
  );
  const thumb = [0, 1, 2].map((i) => [pose[`thumbX${i}`], pose[`thumbY${i}`], pose[`thumbZ${i}`]]);
  digits.thumb = { joints: [[0.22, 0.2, 0.06], ...thumb].map(inHand), radius: 0.115, nail: inHand([0.6, 0, -0.6]) };

  return {
    digits,
    palm: PALM.flatMap(([x, y]) => [inHand([x, y, 0.03]), inHand([x, y, -0.03])]),
    palmFacing: inHand([0, 0, 1])[2],
    creases: CREASES.map((line) => line.map(([x, y]) => inHand([x, y, 0.1]))),
    elbow: inArm([0, -3, 0]),
    band: [inArm([0, -0.62, 0]), inArm([0, -0.9, 0])],
    inArm,
    inHand,
  };
}
