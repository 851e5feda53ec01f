// The target-reaching test, with no screen. The arena runs from -1 to 1 both ways.

export const TARGETS = 8;
const SPEED = 0.7;
const DWELL_SECONDS = 0.5;
const LIMIT_SECONDS = 15;

/** One reach from the middle. It succeeds once the cursor has stayed in the target for the dwell. */
export class Reach {
  x = 0;
  y = 0;
  seconds = 0;
  travelled = 0;
  overshoots = 0;
  #inside = 0;

  constructor(target) {
    this.target = target;
  }

  /** Moves with this velocity, at most 1 each way, for a time. */
  step([dx, dy], seconds) {
    const within = (value) => Math.max(-1, Math.min(1, value));
    const [x, y] = [within(this.x + SPEED * dx * seconds), within(this.y + SPEED * dy * seconds)];
    this.travelled += Math.hypot(x - this.x, y - this.y);
    Object.assign(this, { x, y, seconds: this.seconds + seconds });
    const inside = Math.hypot(x - this.target.x, y - this.target.y) <= this.target.radius;
    if (!inside && this.#inside > 0) this.overshoots++;
    this.#inside = inside ? this.#inside + seconds : 0;
  }

  get dwelt() {
    return Math.min(1, this.#inside / DWELL_SECONDS);
  }
  get succeeded() {
    return this.dwelt === 1;
  }
  get ended() {
    return this.succeeded || this.seconds >= LIMIT_SECONDS;
  }
}

/** The velocity that takes the cursor towards a place as fast as it can go, for an axis that is a position. */
export const towards = (from, to, seconds) => Math.max(-1, Math.min(1, (to - from) / (SPEED * seconds)));

/** The targets in these directions, near and large or far and small. */
export function targetsFor(directions) {
  const all = Array.from({ length: TARGETS }, (_, i) => {
    const [dx, dy] = directions[i % directions.length];
    const [distance, radius] =
      (i + Math.floor(i / directions.length) * (1 + directions.length)) % 2 ? [0.75, 0.12] : [0.5, 0.16];
    return { x: dx * distance, y: dy * distance, radius, order: Math.random() };
  });
  return all.sort((a, b) => a.order - b.order);
}

/** Efficiency and throughput are means over the reaches that succeeded; null if none did. */
export function score(reaches) {
  const done = reaches.filter((reach) => reach.succeeded);
  const mean = (figure) => (done.length ? done.reduce((sum, reach) => sum + figure(reach), 0) / done.length : null);
  const bits = ({ x, y, radius }) => Math.log2(1 + Math.hypot(x, y) / (2 * radius));
  return {
    completion: done.length / reaches.length,
    efficiency: mean((reach) => Math.min(1, Math.hypot(reach.x, reach.y) / reach.travelled)),
    overshoots: reaches.reduce((sum, reach) => sum + reach.overshoots, 0),
    throughput: mean((reach) => bits(reach.target) / (reach.seconds - DWELL_SECONDS)),
  };
}
