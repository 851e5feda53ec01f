// Models, what they serve, and why retrained ones were taken or turned down.
import { download, get, path, poll } from '../api.js';
import { allowServing, changeDeployment } from '../consent.js';
import { badge, card, errorLine, fill, h, link, note, percent, reporting, row, table, when } from '../dom.js';
import { taskOf } from '../live.js';

const MAX_ROWS = 50;
const VERDICTS = { PROMOTED: ['good', 'Promoted'], SHADOWED: ['plain', 'In shadow'], REFUSED: ['warn', 'Refused'] };

const milliseconds = ({ decimation, sampleRateHz }, samples) =>
  `${Math.round((1000 * samples * decimation) / sampleRateHz)} ms`;

function scoreOf({ meanR2, recall, accuracy }) {
  if (meanR2 !== undefined) return `R² ${meanR2.toFixed(2)}`;
  return (recall ?? accuracy) === undefined ? 'not tested' : percent(recall ?? accuracy);
}

const FACTS = {
  Wearer: (model) => model.subject,
  Gives: (model) => taskOf(model.card),
  Score: ({ card: { scores } }) =>
    scores.accuracyLow === undefined
      ? scoreOf(scores)
      : `${percent(scores.accuracy)} (${percent(scores.accuracyLow)} to ${percent(scores.accuracyHigh)})`,
  Split: (model) => model.card.split,
  Gestures: (model) => model.card.gestures.join(', '),
  Signal: ({ card: { recipe } }) => `${recipe.channels} channels at ${recipe.sampleRateHz} Hz`,
  Windows: ({ card: { recipe } }) => `${milliseconds(recipe, recipe.window)} every ${milliseconds(recipe, recipe.hop)}`,
  Filter: (model) => model.card.recipe.filter,
  Settings: (model) =>
    Object.entries(model.card.settings)
      .map((pair) => pair.join('='))
      .join(' ') || '–',
  Size: (model) => `${Math.round(model.sizeBytes / 1000)} kB`,
  'Fine-tuned from': (model) => model.baseModelId || '–',
};

/** What came of a change to a deployment. The reply is null if the person declined. */
function outcomeOf(reply, serves) {
  if (!reply) return 'Nothing was changed.';
  return allowServing(reply.warnings)
    ? `${reply.modelId} ${serves}.`
    : `${reply.modelId} is deployed to ${reply.deviceId}, but gives no gestures until a signal that fits it comes.`;
}

export default function models(modelId, signal) {
  const errors = errorLine();
  const done = h('p', { class: 'notice', role: 'status' });
  const [list, cards, serving, verdicts, deviceNames] = [
    h('div'),
    h('div', { class: 'card compared', hidden: true }),
    h('div'),
    h('div'),
    h('datalist', { id: 'device-names' }),
  ];
  const search = h('input', {
    type: 'search',
    placeholder: 'Model, wearer or device',
    'aria-label': 'Search',
    oninput: () => show(),
  });
  const target = h('input', { list: 'device-names', placeholder: 'Device', 'aria-label': 'Device to deploy to' });
  const chosen = new Set(modelId ? [modelId] : []);
  let data = { all: [], deployments: [], promotions: [] };

  const action = (text, id, work) =>
    h(
      'button',
      {
        'aria-label': `${text} ${id}`,
        onclick: reporting(errors, async () => {
          fill(done, (await work()) ?? '');
          await refresh();
        }),
      },
      text,
    );

  async function deploy(id) {
    if (!target.value.trim()) {
      target.focus();
      throw new Error('Name the device to deploy to.');
    }
    const deviceId = target.value;
    // A model of brief gestures goes beside the one that a device has.
    const beside =
      taskOf(data.all.find((model) => model.id === id).card) === 'events' &&
      data.deployments.some((one) => one.deviceId === deviceId);
    const reply = await changeDeployment(
      deviceId,
      { question: `Use ${id} on ${deviceId}?`, change: beside ? { eventsModelId: id } : { modelId: id } },
      signal,
    );
    return outcomeOf(reply && { ...reply, modelId: id }, `now serves ${deviceId}`);
  }

  const rollBack = async (deviceId) =>
    outcomeOf(
      await changeDeployment(
        deviceId,
        { question: `Go back to the earlier model on ${deviceId}?`, rollBack: true },
        signal,
      ),
      `serves ${deviceId} again`,
    );

  function show() {
    const matching = (items, text) =>
      items.filter((item) => text(item).toLowerCase().includes(search.value.toLowerCase())).slice(0, MAX_ROWS);
    const pick = (id) =>
      h(
        'label',
        { class: 'check' },
        h('input', {
          type: 'checkbox',
          value: id,
          onchange: () => {
            if (!chosen.delete(id)) chosen.add(id);
            show();
          },
        }),
        id,
      );
    fill(
      list,
      data.all.length === 0
        ? note('There are no models. Calibrate a device, or start a training.')
        : table(
            ['Tick to see or compare', 'Wearer', 'Score', 'Made', ''],
            matching(data.all, (model) => `${model.id} ${model.subject}`).map((model) => [
              pick(model.id),
              h('a', { href: link('wearer', model.subject) }, model.subject),
              scoreOf(model.card.scores),
              when(model.createdAt),
              row(
                action('Deploy', model.id, () => deploy(model.id)),
                action('Download', model.id, () => download(path`models/${model.id}/file`, `${model.id}.onnx`)),
              ),
            ]),
          ),
      data.all.length > MAX_ROWS && note(`The newest ${MAX_ROWS} are shown. Search to find the others.`),
    );
    for (const box of list.querySelectorAll('input')) box.checked = chosen.has(box.value);
    const compared = data.all.filter((model) => chosen.has(model.id));
    cards.hidden = compared.length === 0;
    fill(
      cards,
      h('h2', {}, compared.length > 1 ? 'Comparison' : 'Card'),
      table(
        ['', ...compared.map((model) => model.id)],
        Object.entries(FACTS).map(([name, fact]) => [h('span', { class: 'note' }, name), ...compared.map(fact)]),
      ),
      compared.length > 1 && note('Scores can be compared only if the models were tested on the same recordings.'),
    );
    fill(
      serving,
      data.deployments.length === 0
        ? note('No device has a model.')
        : table(
            ['Device', 'Model', 'Since', 'In shadow', ''],
            matching(data.deployments, (one) => `${one.deviceId} ${one.modelId}`).map((one) => [
              h('a', { href: link('device', one.deviceId) }, one.deviceId),
              one.modelId,
              when(one.deployedAt),
              one.shadowModelId || '–',
              one.previousModelIds.length > 0 && action('Roll back', one.deviceId, () => rollBack(one.deviceId)),
            ]),
          ),
    );
    fill(
      verdicts,
      data.promotions.length === 0
        ? note('Nothing has been retrained. That needs a retraining policy for the wearer.')
        : table(
            ['When', 'Wearer', 'Verdict', 'Against', 'Why'],
            matching(data.promotions, (one) => `${one.subject} ${one.currentModelId} ${one.candidateModelId}`).map(
              (one) => [
                when(one.decidedAt),
                one.subject,
                badge(...VERDICTS[one.verdict]),
                one.currentModelId,
                `On ${one.repetitions} recent repetitions, ${one.reason}.`,
              ],
            ),
          ),
    );
  }

  async function refresh() {
    const [all, deployments, promotions] = await Promise.all(['models', 'deployments', 'promotions'].map(get));
    data = { all: all.reverse(), deployments, promotions: promotions.reverse() };
    show();
  }

  poll(2000, signal, errors, refresh);
  reporting(errors, async () => {
    const names = (await get('devices')).map((one) => one.deviceId);
    fill(
      deviceNames,
      names.map((value) => h('option', { value })),
    );
    if (names.length === 1 && !target.value && document.activeElement !== target) target.value = names[0];
  })();
  return [
    h(
      'div',
      { class: 'row spread' },
      h('h1', {}, 'Models'),
      row(search, h('label', { class: 'row' }, 'Deploy to', h('span', {}, target))),
    ),
    errors,
    done,
    card(null, list, deviceNames),
    cards,
    card('Deployments', serving),
    card('Retraining', verdicts),
  ];
}
