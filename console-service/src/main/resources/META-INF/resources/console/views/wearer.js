// One wearer: how they have done over time, what is stored of them, and its export and erasure. It prints as a report.
import { call, download, get, path, poll } from '../api.js';
import { consent } from '../consent.js';
import {
  button,
  card,
  errorLine,
  figures,
  fill,
  h,
  heading,
  link,
  linkButton,
  note,
  percent,
  refill,
  reporting,
  row,
  table,
  when,
} from '../dom.js';
import { taskOf } from '../live.js';
import { trend } from '../trend.js';
import { count, duration, nameOf } from '../words.js';
import { scoreFigures } from './try.js';

const MAX_ROWS = 10;
const KINDS = { accuracy: 'Gestures', recall: 'Brief gestures', meanR2: 'Smooth movement (R²)' };
const TASKS = { gestures: 'Gestures', events: 'Brief gestures', axes: 'Smooth movement' };

const latest = (list) => list.slice(-MAX_ROWS).reverse();
const more = (list) => list.length > MAX_ROWS && note(`The latest ${MAX_ROWS} of ${list.length}. The export has all.`);
const hours = (seconds) => (seconds / 3600).toFixed(1);
const sum = (list, value) => list.reduce((total, one) => total + value(one), 0);

function calibrationsOf({ calibrations }) {
  if (calibrations.length === 0) return note('None yet.');
  const { measure } = calibrations.at(-1);
  return [
    trend(
      'Calibration scores over time',
      calibrations.filter((one) => one.measure === measure).map((one) => [Date.parse(one.at), 100 * one.score]),
      { max: 100, unit: '\u00a0%' },
    ),
    note(`${KINDS[measure]}: the score on the last round of each calibration.`),
    table(
      ['When', 'What', 'Score'],
      latest(calibrations).map((one) => [when(one.at), KINDS[one.measure], percent(one.score, 0)]),
    ),
    more(calibrations),
  ];
}

function testsOf({ targetTests }) {
  if (targetTests.length === 0) return note('None yet.');
  const points = targetTests.map((one) => [Date.parse(one.at), one.throughput ?? 0]);
  return [
    trend('Throughput over time', points, {
      max: Math.max(1, Math.ceil(Math.max(...points.map(([, value]) => value)))),
      unit: '',
    }),
    note('Throughput in bits a second: higher is faster and more exact.'),
    table(
      ['When', 'Steered by', ...Object.keys(scoreFigures(targetTests[0]))],
      latest(targetTests).map((one) => [
        when(one.at),
        `${one.axes ? 'axes' : 'gestures'}${one.simulated ? ', simulated' : ''}`,
        ...Object.values(scoreFigures(one)),
      ]),
    ),
    more(targetTests),
  ];
}

function useOf({ days }) {
  if (days.length === 0) return note('None yet. It is counted once a minute.');
  const points = days.map((day) => [Date.parse(day.date), day.wornSeconds / 3600]);
  return [
    trend('Hours worn on each day', points, {
      max: Math.ceil(Math.max(...points.map(([, value]) => value))),
      unit: '\u00a0h',
      bars: true,
    }),
    note('Hours worn on each day, in UTC.'),
    table(
      ['Day', 'Hours worn', 'Hours awake'],
      latest(days).map((day) => [day.date, hours(day.wornSeconds), hours(day.awakeSeconds)]),
    ),
    more(days),
  ];
}

function reportOf(history, recordings, models) {
  const infos = recordings.map((one) => one.recording);
  const gestures = [...new Set(infos.flatMap((info) => info.spans.map((span) => span.gesture)))];
  const devices = history.devices.flatMap((id, i) => [i > 0 && ', ', h('a', { href: link('device', id) }, id)]);
  return [
    card(
      null,
      figures({
        Devices: devices.length ? devices : 'none',
        Worn: `${duration(sum(history.days, (day) => day.wornSeconds))} on ${count(history.days.length, 'day')}`,
        Recordings: `${infos.length}, ${duration(sum(infos, (info) => info.samples / info.sampleRateHz))} in all`,
        'Report of': new Date().toLocaleDateString([], { dateStyle: 'medium' }),
      }),
      gestures.length > 0 && note(`Recorded: ${gestures.map(nameOf).join(', ')}.`),
    ),
    h('div', { class: 'columns' }, card('Calibrations', calibrationsOf(history)), card('Hours of use', useOf(history))),
    card('Target tests', testsOf(history)),
    card(
      'Models',
      models.length === 0
        ? note('None yet.')
        : [
            table(
              ['Made', 'Model', 'For'],
              latest(models).map((model) => [
                when(model.createdAt),
                h('a', { href: link('models', model.id) }, model.id),
                TASKS[taskOf(model.card)],
              ]),
            ),
            more(models),
          ],
    ),
  ];
}

function erasedOf({ recordings, models, devicesLeftWithoutModel, pretrainedModelsKept, unreadableRecords, remaining }) {
  const times = remaining.map((copy) => copy.goneBy);
  return card(
    'Erased',
    h('p', {}, `${count(recordings, 'recording')}, ${count(models, 'model')} and the history are erased.`),
    devicesLeftWithoutModel.length > 0 &&
      h(
        'p',
        {},
        `These devices give no gestures until they are calibrated again: ${devicesLeftWithoutModel.join(', ')}.`,
      ),
    pretrainedModelsKept.length > 0 &&
      h(
        'p',
        {},
        `These models of other people learned from this person too, and were kept: ${pretrainedModelsKept.join(', ')}.`,
      ),
    unreadableRecords > 0 &&
      h('p', { class: 'notice' }, 'A newer version of the system wrote some records. Erase again with that version.'),
    times.length > 0 &&
      h(
        'p',
        {},
        times.every(Boolean)
          ? `Copies on the system’s disks are gone by ${when(times.sort().at(-1))}.`
          : 'Some copies on the system’s disks have no end date. Ask whoever runs it to remove them.',
      ),
    linkButton('Back to the wearers', '#/wearers'),
  );
}

export default function wearer(subject, signal) {
  const errors = errorLine();
  const [report, progress] = [h('div', { class: 'stack' }), h('span', { class: 'note', role: 'status' })];
  const erased = new AbortController();
  let devices = [];

  const exportAll = reporting(errors, async () => {
    fill(progress, 'Packing it…');
    await download(path`wearers/${subject}/export`, `${subject}.zip`).finally(() => fill(progress));
  });
  const erase = reporting(errors, async () => {
    const effect = `Their recordings, models and history go, and cannot be brought back.${devices.length ? ` A device that uses their model stops: ${devices.join(', ')}.` : ''}`;
    if (!(await consent({ question: `Erase everything of ${subject}?`, effect, yes: 'Erase it all' }, signal))) return;
    const reply = await (await call('DELETE', path`subjects/${subject}`, undefined, null)).json();
    erased.abort();
    data.hidden = true;
    errors.textContent = '';
    report.replaceChildren(erasedOf(reply));
  });
  const data = h(
    'section',
    { class: 'card screen-only' },
    h('h2', {}, 'Their data'),
    row(button('Export everything', exportAll), button('Erase everything', erase, { class: 'danger' }), progress),
  );

  poll(5000, AbortSignal.any([signal, erased.signal]), errors, async () => {
    const all = await Promise.all([
      get(path`wearers/${subject}`),
      get(path`recordings?subject=${subject}`),
      get(path`models?subject=${subject}`),
    ]);
    ({ devices } = all[0]);
    if (!erased.signal.aborted) refill(report, all, () => reportOf(...all));
  });
  return [
    heading(
      subject,
      button('Print a report', () => print()),
    ),
    errors,
    report,
    data,
  ];
}
