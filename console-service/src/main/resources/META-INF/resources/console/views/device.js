// One device: its signal, the quality of its channels, and its decisions.
import { LatestGesture } from '../age.js';
import { follow, get, path, poll } from '../api.js';
import { lineChart } from '../charts.js';
import { badge, bars, card, errorLine, figures, fill, h, link, note, percent, row } from '../dom.js';
import { Scope } from '../scope.js';
import { qualityOf, simulatorControls, stateBadge } from '../status.js';

const DRAW_MS = 60;
const FRESH_MS = 1000;

function decisionOf(gesture, status) {
  if (!gesture) {
    return status && !status.modelId ? note('It has no model yet. Calibrate it to get gestures.') : note('No gestures are coming. A robot rests.');
  }
  return [
    h('div', { class: 'row spread' }, h('span', { class: 'decision' }, gesture.gesture), stateBadge(gesture.state)),
    bars([['Intensity', gesture.intensity, percent(gesture.intensity, 0)]]),
    h('h2', { style: 'margin-top: 1rem' }, 'Probabilities'),
    bars(Object.entries(gesture.probabilities).map(([name, share]) => [name, share, percent(share, 0)])),
  ];
}

function channelsOf(scope, faults) {
  const causes = new Map(faults.map((fault) => [fault.channel, fault.cause]));
  if (!scope.hasTraces()) {
    return faults.length ? row(faults.map((fault) => badge('bad', `${fault.channel}: ${fault.cause}`))) : note('No channel is faulty.');
  }
  return bars(scope.levels().map(({ share }, c) => [c + 1, share, causes.has(c + 1) ? badge('bad', causes.get(c + 1)) : badge('good', 'good')]));
}

export default function device(deviceId, signal) {
  const errors = errorLine();
  const notice = h('p', { class: 'notice', role: 'status' });
  const [summary, decision, channels, caption] = [h('div', { class: 'card', hidden: true }), h('div'), h('div'), note()];
  const scope = new Scope();
  const spectrum = lineChart('Frequency, Hz', 'Power, dB', ['Power'], signal, { height: 190 });
  const latencies = [];
  const latest = new LatestGesture();
  let signalAt = performance.now();
  let status = null;

  follow(deviceId, signal, (message) => {
    latest.accept(message);
    if (message.type === 'signal') {
      signalAt = performance.now();
      scope.add(message);
    }
    if (message.type === 'spectrum') spectrum.set(message.decibels.map((_, k) => k * message.stepHz).slice(1), message.decibels.slice(1));
    if (message.type === 'gesture') {
      if (message.state !== 'LOST') latencies.push((message.decidedAtMicros - message.receivedAtMicros) / 1000);
      latencies.splice(0, latencies.length - 50);
    }
  });

  poll(1000, signal, errors, async () => {
    // A device that has just been started has no status until its first frame has gone through.
    status = (await get(path`devices?deviceId=${deviceId}`))[0];
    summary.hidden = !status;
    if (!status) return;
    const median = [...latencies].sort((a, b) => a - b)[latencies.length >> 1];
    fill(summary, figures({
      Signal: `${status.channels} ${status.channels === 1 ? 'channel' : 'channels'} at ${status.sampleRateHz} Hz`,
      'Measured rate': status.measuredRateHz ? `${Math.round(status.measuredRateHz)} Hz` : '–',
      Quality: qualityOf(status),
      'Frame to decision': median === undefined ? '–' : `${median.toFixed(1)} ms`,
      Model: status.modelId || 'none',
    }));
  });

  poll(DRAW_MS, signal, errors, () => {
    const fresh = performance.now() - signalAt < FRESH_MS;
    const faults = status?.faults ?? [];
    fill(notice, fresh ? '' : 'Not live: no signal is coming from this device.');
    scope.draw(faults);
    fill(caption, scope.caption());
    fill(channels, fresh ? channelsOf(scope, faults) : note('Unknown without signal.'));
    fill(decision, decisionOf(latest.get(), status));
  });

  return [
    h('div', { class: 'row spread' }, h('h1', {}, deviceId),
      row(h('a', { class: 'button primary', href: link('calibrate', deviceId) }, 'Calibrate'), h('a', { class: 'button', href: link('try', deviceId) }, 'Try it'))),
    notice, errors, summary,
    h('div', { class: 'main-side' },
      h('div', { class: 'stack' }, card('Signal', scope.element, caption), h('div', { class: 'columns' }, card('Spectrum', spectrum.element), card('Channels', channels))),
      h('div', { class: 'stack first' }, card('Decision', decision), simulatorControls(deviceId, errors))),
  ];
}
