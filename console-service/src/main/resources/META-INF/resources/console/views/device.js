// One device in daily use: what it does, how the band sits, how it answers, and its signal.
import { path, poll, send } from '../api.js';
import { everyFrame } from '../canvas.js';
import { lineChart } from '../charts.js';
import { consent } from '../consent.js';
import { correction } from '../device/correction.js';
import { decisionPanel } from '../device/decision.js';
import { pauseBar } from '../device/pause.js';
import { settingsCard } from '../device/settings.js';
import {
  badge,
  bars,
  button,
  card,
  details,
  errorLine,
  figures,
  fill,
  h,
  heading,
  link,
  linkButton,
  note,
  percent,
  reporting,
  row,
} from '../dom.js';
import { LiveDevice } from '../live.js';
import { simulatorControls } from '../simulator.js';
import { fitOf, qualityOf } from '../status.js';
import { count, nameOf } from '../words.js';

const TEXT_MS = 200;

export function channelsOf(live) {
  if (!live.hasSignal) return note('Unknown without signal.');
  const faults = live.status?.faults ?? [];
  const causes = new Map(faults.map((fault) => [fault.channel, fault.cause]));
  if (!live.scope.hasTraces()) {
    return faults.length
      ? row(faults.map((fault) => badge('bad', `${fault.channel}: ${fault.cause}`)))
      : note('No sensor is faulty.');
  }
  return bars(
    live.scope
      .levels()
      .map(({ share }, c) => [
        `Sensor ${c + 1}`,
        share,
        causes.has(c + 1) ? badge('bad', causes.get(c + 1)) : badge('good', 'good'),
      ]),
  );
}

function bandOf({ fit }) {
  if (!fit) return note('This shows once it gives gestures.');
  const dial = h(
    'div',
    { class: 'dial', 'aria-hidden': 'true' },
    h('div', { style: `rotate: ${Math.round(fit.turnDegrees)}deg` }),
  );
  return h(
    'div',
    { class: 'row nowrap' },
    !['OFF', 'UNSUPPORTED'].includes(fit.state) && dial,
    h('p', { class: 'fit' }, fitOf(fit)),
  );
}

const eventsOf = ({ events }) =>
  h(
    'ul',
    { class: 'events' },
    events.map((event) =>
      h(
        'li',
        {},
        h('time', {}, new Date(event.decidedAtMicros / 1000).toLocaleTimeString()),
        ` ${nameOf(event.gesture)}`,
      ),
    ),
  );

const summaryOf = ({ status, medianLatencyMs }) =>
  figures({
    Signal: `${count(status.channels, 'channel')} at ${status.sampleRateHz} Hz`,
    'Measured rate': status.measuredRateHz ? `${Math.round(status.measuredRateHz)} Hz` : '–',
    Quality: qualityOf(status),
    'Frame to decision': medianLatencyMs === undefined ? '–' : `${medianLatencyMs.toFixed(1)} ms`,
    Model: status.modelId || 'none',
  });

export default function device(deviceId, signal) {
  const errors = errorLine();
  const notice = h('p', { class: 'notice', role: 'status' });
  const [summary, band, events, channels, probabilities, caption] = [
    h('div'),
    h('div'),
    h('div'),
    h('div'),
    h('div'),
    note(),
  ];
  const spectrum = lineChart('Frequency, Hz', 'Power, dB', ['Power'], signal, { height: 190 });
  const live = new LiveDevice(deviceId, signal, errors, ({ type, decibels, stepHz }) => {
    if (type === 'spectrum' && more.open) spectrum.set(decibels.map((_, k) => k * stepHz).slice(1), decibels.slice(1));
  });
  const settings = settingsCard(live, signal);
  const wrong = correction(live);
  const more = details(
    'Sensors, spectrum and probabilities',
    summary,
    h('div', { class: 'columns' }, channels, spectrum.element, probabilities),
  );
  const refit = button(
    'Find the fit afresh',
    reporting(errors, async () => {
      const question = {
        question: 'Find the fit afresh?',
        effect: 'It forgets how the band sits, and may answer wrongly until it has settled again.',
      };
      if (await consent(question, signal)) await send('POST', path`controls/${deviceId}/reset-fit`);
    }),
  );
  const refresh = linkButton('Quick refresh', `${link('calibrate', deviceId)}/refresh`);
  const [bandCard, eventsCard] = [card('The band', band, row(refresh, refit)), card('Recent brief gestures', events)];

  everyFrame(signal, () => live.scope.draw(live.status?.faults ?? []));
  poll(TEXT_MS, signal, errors, async () => {
    const { status, deployment, gesture, hasSignal } = live;
    fill(
      notice,
      hasSignal
        ? ''
        : 'Not live: no signal is coming from this device, so nothing moves. Check that the armband is on and connected.',
    );
    fill(caption, live.scope.caption());
    wrong.hidden = refresh.hidden = live.movements.length === 0;
    bandCard.hidden = !deployment || !status;
    refit.hidden = ['OFF', 'UNSUPPORTED', undefined].includes(status?.fit?.state);
    eventsCard.hidden = live.events.length === 0 && !deployment?.eventsModelId;
    fill(band, status && bandOf(status));
    fill(events, live.events.length ? eventsOf(live) : note('None since you opened this page.'));
    if (more.open) {
      fill(summary, status && summaryOf(live));
      fill(channels, channelsOf(live));
      fill(
        probabilities,
        bars(
          Object.entries(gesture?.probabilities ?? {}).map(([name, share]) => [nameOf(name), share, percent(share, 0)]),
        ),
      );
    }
    await settings.update();
  });

  return [
    pauseBar(() => live, signal),
    heading(
      deviceId,
      linkButton('Calibrate', link('calibrate', deviceId), true),
      linkButton('Try it', link('try', deviceId)),
    ),
    notice,
    errors,
    h(
      'div',
      { class: 'side-main' },
      h(
        'div',
        { class: 'stack' },
        card(
          'Now',
          decisionPanel(() => live, signal),
          wrong,
        ),
        bandCard,
        eventsCard,
      ),
      h(
        'div',
        { class: 'stack' },
        card('Signal', live.scope.element, caption, more),
        h('div', { class: 'columns' }, settings.element, simulatorControls(deviceId, errors)),
      ),
    ),
  ];
}
