// The hand that mirrors a device, with its decision in words.
import { everyFrame } from '../canvas.js';
import { bars, fill, h, note, percent } from '../dom.js';
import { Hand } from '../hand/hand.js';
import { stateBadge } from '../status.js';
import { nameOf } from '../words.js';

const EVENT_MS = 900;
const TEXT_MS = 100;
const MAX_AXES = 6;

function textOf(live, event) {
  const { gesture, motion, status } = live;
  if (!gesture)
    return note(
      status && !status.modelId
        ? 'It has no model yet. Calibrate it to get gestures.'
        : 'No gestures are coming. A robot rests.',
    );
  const axes = Object.entries(motion?.axes ?? {}).slice(0, MAX_AXES);
  const name = event ? nameOf(event.gesture) : live.movements.length || !axes.length ? nameOf(gesture.gesture) : 'Axes';
  return [
    h('div', { class: 'row spread' }, h('span', { class: 'decision' }, name), stateBadge(gesture.state)),
    bars([
      ...(live.movements.length ? [['Effort', gesture.intensity, percent(gesture.intensity, 0)]] : []),
      ...axes.map(([axis, value]) => [axis, (value + 1) / 2, value.toFixed(2)]),
    ]),
  ];
}

/** `live` gives the device, if there is one yet. */
export function decisionPanel(live, signal) {
  const hand = new Hand(signal);
  const text = h('div', { class: 'decision-text' });
  let writtenAt = 0;
  everyFrame(signal, (now) => {
    if (!live()) return;
    const {
      events: [newest],
      gesture,
      motion,
      movements,
    } = live();
    const event = newest && now - newest.seenAt < EVENT_MS ? newest : null;
    if (!event && motion && movements.length === 0) hand.follow(motion.axes);
    else hand.show(event?.gesture ?? gesture?.gesture ?? 'rest');
    if (now - writtenAt < TEXT_MS) return;
    writtenAt = now;
    fill(text, textOf(live(), event));
  });
  return h('div', { class: 'mirror' }, hand.element, text);
}
