// Uploading files, a folder or a zip of recordings. Nothing is kept until the person has seen how it was read.
import { get, upload } from '../api.js';
import { button, details, errorLine, field, fill, h, link, note, reporting, row, sentence, table } from '../dom.js';
import { Problem } from '../problems.js';
import { count, duration } from '../words.js';
import { zipOf } from './zip.js';

const MAX_BYTES = 32 << 20;
const MAX_SHOWN = 30;

const input = (name, placeholder) => h('input', { name, placeholder });

function previewOf({ recordings, warnings, manifest }) {
  return [
    h('h3', {}, `How it was read: ${count(recordings.length, 'recording')}`),
    warnings.map((warning) => h('p', { class: 'notice' }, sentence(warning))),
    table(
      ['File', 'Wearer', 'Signal', 'Length', 'Labels'],
      recordings
        .slice(0, MAX_SHOWN)
        .map((one) => [
          one.name,
          one.subject,
          `${count(one.channels, 'channel')} at ${one.sampleRateHz} Hz`,
          duration(one.seconds),
          one.repetitions
            ? `${one.repetitions} labelled: ${one.gestures.join(', ')}`
            : one.targets.join(', ') || 'none',
        ]),
    ),
    recordings.length > MAX_SHOWN && note(`And ${recordings.length - MAX_SHOWN} more.`),
    manifest && details('What the names of the files were taken to mean', h('pre', { tabindex: 0 }, manifest)),
  ];
}

export function uploadForm() {
  const errors = errorLine();
  const [status, preview] = [h('div', { role: 'status' }), h('div', { class: 'stack tight' })];
  const files = h('input', { type: 'file', name: 'files', multiple: true, onchange: () => (folder.value = '') });
  const folder = h('input', {
    type: 'file',
    name: 'folder',
    webkitdirectory: true,
    onchange: () => (files.value = ''),
  });
  reporting(
    errors,
    async () => (files.accept = ['.zip', ...(await get('catalog')).formats.flatMap((one) => one.extensions)].join(',')),
  )();

  const progress = (text) => (share) =>
    fill(status, note(text), h('progress', { value: share < 1 && share.toFixed(2), 'aria-label': text }));

  /** Pairs of a name and what to send: a folder as one zip, and any other file by itself. */
  async function parcels() {
    if (folder.files.length === 0) return [...files.files].map((file) => [file.name, file]);
    const entries = [...folder.files].map((file) => [file.webkitRelativePath, file]);
    return [[`${entries[0][0].split('/')[0]}.zip`, await zipOf(entries, MAX_BYTES, progress('Packing the folder…'))]];
  }

  async function sendAll(all, options, text) {
    const replies = [];
    for (const [name, file] of all) {
      if (!file || file.size > MAX_BYTES) throw new Problem(413);
      replies.push(
        await upload(
          `recordings/datasets?${new URLSearchParams([...options, ['name', name]])}`,
          file,
          progress(`${text} ${name}…`),
        ),
      );
    }
    return {
      recordings: replies.flatMap((one) => one.recordings),
      warnings: replies.flatMap((one) => one.warnings),
      manifest: replies[0].manifest,
    };
  }

  const busy = (work) =>
    reporting(errors, async () => {
      form.inert = true;
      preview.replaceChildren();
      try {
        await work();
      } finally {
        form.inert = false;
        fill(status);
      }
      preview.querySelector('button, a')?.focus();
    });

  const look = busy(async () => {
    const options = [...new FormData(form)].filter(([, value]) => typeof value === 'string' && value.trim());
    const all = await parcels();
    if (all.length === 0) throw new Error('Choose files or a folder first.');
    const keep = busy(async () => {
      const { recordings } = await sendAll(all, options, 'Keeping');
      const wearers = [...new Set(recordings.map((one) => one.subject))];
      fill(
        preview,
        h(
          'p',
          {},
          `✓ Kept ${count(recordings.length, 'recording')} of `,
          wearers.map((one, i) => [i > 0 && ', ', h('a', { href: link('wearer', one) }, one)]),
          '.',
        ),
      );
    });
    fill(
      preview,
      previewOf(await sendAll(all, [...options, ['dryRun', true]], 'Reading')),
      row(button('Keep these recordings', keep, { class: 'primary' })),
    );
  });

  const form = h(
    'form',
    { onsubmit: look, oninput: () => preview.replaceChildren() },
    h(
      'div',
      { class: 'fields' },
      field('Files, or a zip', files),
      field('Or a folder', folder),
      field('Wearer', input('subject', 'from the folders’ names')),
    ),
    details(
      'How to read the files',
      h(
        'div',
        { class: 'fields' },
        field('Rate, Hz', input('rate', 'from the file')),
        field('Columns with signal', input('columns', 'such as 2-9')),
        field('Label column', input('labelColumn', 'from the file')),
        field('Label of rest', input('restLabel', 'such as 0')),
        field('Or the one gesture', input('gesture', 'if unlabelled')),
      ),
    ),
    row(h('button', {}, 'See how it reads')),
  );
  return h('section', { class: 'card stack tight' }, h('h2', {}, 'Upload recordings'), form, status, errors, preview);
}
