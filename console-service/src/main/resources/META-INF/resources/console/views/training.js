// Uploading recordings, starting jobs, and watching them.
import { call, get, path, poll, send } from '../api.js';
import { confusion, lineChart } from '../charts.js';
import {
  badge,
  card,
  errorLine,
  field,
  fill,
  h,
  link,
  note,
  offer,
  percent,
  reporting,
  row,
  table,
  when,
} from '../dom.js';

import { uploadForm } from '../upload/form.js';

const MAX_JOBS = 30;
const STATES = {
  QUEUED: ['plain', 'Queued'],
  RUNNING: ['plain', 'Running'],
  SUCCEEDED: ['good', 'Done'],
  FAILED: ['bad', 'Failed'],
  CANCELLED: ['warn', 'Cancelled'],
};

const isOpen = (job) => ['QUEUED', 'RUNNING'].includes(job.state);
const given = (form) => [...new FormData(form)].filter(([, value]) => typeof value === 'string' && value.trim());

function jobForm(subjects) {
  const errors = errorLine();
  const [model, strategy] = [h('select', { name: 'model' }), h('select', { name: 'strategy' })];
  reporting(errors, async () => offer(strategy, ['', ...(await get('catalog')).strategies.map((one) => one.name)]))();
  reporting(errors, async () =>
    offer(
      model,
      (await get('architectures')).map((one) => one.name),
    ),
  )();
  const form = h(
    'form',
    {
      class: 'card',
      onsubmit: reporting(errors, async () => {
        const values = Object.fromEntries(given(form));
        const pairs = (values.settings ?? '')
          .split(/\s+/)
          .filter(Boolean)
          .map((pair) => pair.split('='));
        if (pairs.some((pair) => pair.length !== 2))
          throw new Error('Write each setting as name=value, with spaces between.');
        const job = await send('POST', 'jobs', {
          subject: values.subject,
          options: { model: values.model, settings: Object.fromEntries(pairs), recipe: { window: values.window } },
          search: values.strategy ? { strategy: values.strategy, trials: Number(values.trials) } : null,
        });
        location.hash = link('training', job.id);
      }),
    },
    h('h2', {}, 'Start a job'),
    h(
      'div',
      { class: 'fields' },
      field('Wearer', subjects),
      field('Model', model),
      field('Window', h('input', { name: 'window', placeholder: '200ms' })),
      field('Settings', h('input', { name: 'settings', placeholder: 'epochs=20' })),
      field('Search first', strategy),
      field('Trials of a search', h('input', { name: 'trials', type: 'number', value: 20, min: 1, required: true })),
    ),
    h('button', { class: 'primary' }, 'Train'),
    errors,
  );
  return form;
}

/** The report is fetched here, since a plain link could not carry the token. */
async function openReport(id) {
  const tab = open('about:blank');
  tab.location = URL.createObjectURL(await (await call('GET', path`jobs/${id}/report`)).blob());
}

function watch(id, signal) {
  const errors = errorLine();
  const [head, matrix] = [h('div'), h('div')];
  const loss = lineChart('Epoch', 'Loss', ['Training', 'Validation'], signal, { whole: true });
  const trials = lineChart('Trial', 'Validation accuracy, %', ['Each trial', 'Best so far'], signal, { whole: true });
  loss.element.hidden = trials.element.hidden = matrix.hidden = true;
  poll(600, signal, errors, async () => {
    const [job, { curve, scores }, tried] = await Promise.all([
      get(path`jobs/${id}`),
      get(path`jobs/${id}/results`),
      get(path`jobs/${id}/trials`),
    ]);
    fill(
      head,
      h(
        'div',
        { class: 'row spread' },
        h('h2', {}, `${job.options.model} for ${job.subject} `, badge(...STATES[job.state])),
        isOpen(job)
          ? h('button', { onclick: reporting(errors, () => send('POST', path`jobs/${id}/cancel`)) }, 'Cancel')
          : row(
              h('button', { onclick: reporting(errors, () => openReport(id)) }, 'Open the report'),
              job.modelId && h('a', { class: 'button', href: link('models', job.modelId) }, 'Its model'),
            ),
      ),
      isOpen(job) && h('progress', { value: job.progress, 'aria-label': 'Progress' }),
      note(scores ? `${percent(scores.accuracy)} of the test windows were right.` : job.message),
    );
    loss.element.hidden = curve.length === 0;
    // An ensemble's networks learn one after another, so their epochs are counted on.
    const oneNetwork = curve.every((epoch) => epoch.network === curve[0].network);
    loss.set(
      curve.map((epoch, i) => (oneNetwork ? epoch.number : i + 1)),
      curve.map((epoch) => epoch.trainingLoss),
      curve.map((epoch) => epoch.validationLoss),
    );
    const accuracies = tried.map((trial) =>
      trial.validationAccuracy === null ? null : 100 * trial.validationAccuracy,
    );
    trials.element.hidden = tried.length === 0;
    trials.set(
      tried.map((trial) => trial.number),
      accuracies,
      accuracies.map((_, i) => Math.max(...accuracies.slice(0, i + 1)) || null),
    );
    matrix.hidden = !scores;
    fill(matrix, scores && confusion(scores));
  });
  return card(null, head, errors, h('div', { class: 'columns' }, trials.element, loss.element, matrix));
}

export default function training(jobId, signal) {
  const errors = errorLine();
  const subjects = h('select', { name: 'subject', required: true });
  const list = h('div');
  poll(1000, signal, errors, async () => {
    const [people, jobs] = await Promise.all([get('subjects'), get('jobs')]);
    offer(
      subjects,
      people.map((one) => one.subject),
    );
    fill(
      list,
      jobs.length === 0
        ? note('There are no jobs. Upload recordings or calibrate a device, then start one.')
        : table(
            ['Job', 'Wearer', 'Model', 'State', 'Result', 'Submitted'],
            jobs
              .reverse()
              .slice(0, MAX_JOBS)
              .map((job) => [
                h('a', { href: link('training', job.id) }, job.id),
                job.subject,
                job.options.model + (job.search ? `, ${job.search.strategy} search` : ''),
                badge(...STATES[job.state]),
                isOpen(job) ? percent(job.progress, 0) : job.modelId || job.message,
                when(job.createdAt),
              ]),
          ),
    );
  });
  return [
    h('h1', {}, 'Training'),
    errors,
    jobId ? watch(jobId, signal) : '',
    uploadForm(),
    jobForm(subjects),
    card('Jobs', list),
  ];
}
