// Everyone of whom something is stored.
import { get, poll } from '../api.js';
import { card, errorLine, fill, h, heading, link, note, table } from '../dom.js';

const MAX_ROWS = 100;

export default function wearers(_, signal) {
  const errors = errorLine();
  const list = card(null);
  const search = h('input', {
    type: 'search',
    placeholder: 'Name or device',
    'aria-label': 'Search wearers',
    oninput: () => show(),
  });
  let all = [];

  function show() {
    const found = all.filter(({ subject, devices }) =>
      [subject, ...devices].join(' ').toLowerCase().includes(search.value.toLowerCase()),
    );
    fill(
      list,
      all.length === 0
        ? h(
            'p',
            {},
            'Nobody is here yet. ',
            h('a', { href: '#/start' }, 'Get started'),
            ', or upload recordings under Training.',
          )
        : [
            table(
              ['Wearer', 'Devices'],
              found
                .slice(0, MAX_ROWS)
                .map(({ subject, devices }) => [
                  h('a', { href: link('wearer', subject) }, subject),
                  devices.join(', ') || '–',
                ]),
            ),
            found.length > MAX_ROWS && note(`Showing ${MAX_ROWS} of ${found.length}. Search to find the others.`),
          ],
    );
  }

  poll(3000, signal, errors, async () => {
    all = await get('wearers');
    show();
  });
  return [heading('Wearers', search), errors, list];
}
