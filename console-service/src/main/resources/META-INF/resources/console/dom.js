// Builds the page's elements. Whatever is not an element becomes text, so no name can act as markup.

export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...parts(children));
  return element;
}

const parts = (children) => children.flat(Infinity).filter((child) => child != null && child !== false);

/** Gives an element these children, but keeps those that are the same, and with them the focus. */
export function fill(element, ...children) {
  const wanted = h('div', {}, children);
  const next = [...wanted.childNodes];
  next.forEach((node, i) => {
    const old = element.childNodes[i];
    if (!old) element.append(node);
    else if (old.isEqualNode(node)) return;
    else if (isContainer(old) && old.cloneNode().isEqualNode(node.cloneNode())) fill(old, ...node.childNodes);
    else old.replaceWith(node);
  });
  while (element.childNodes.length > next.length) element.lastChild.remove();
}

const isContainer = (node) =>
  ['DIV', 'TABLE', 'TBODY', 'TR', 'TD', 'DL', 'SECTION', 'OL', 'UL', 'LI'].includes(node.nodeName);

/** Gives an element new children only when what they show has changed, for children that have a state of their own. */
export function refill(element, shown, build) {
  const key = JSON.stringify(shown);
  if (SHOWN.get(element) === key) return;
  SHOWN.set(element, key);
  element.replaceChildren(...parts([build()]));
}

const SHOWN = new WeakMap();

export const card = (title, ...children) => h('section', { class: 'card' }, title && h('h2', {}, title), children);
export const row = (...children) => h('div', { class: 'row' }, children);
export const note = (...children) => h('p', { class: 'note' }, children);
export const field = (label, control) => h('label', {}, label, control);
export const check = (label, attributes) =>
  h('label', { class: 'check' }, h('input', { type: 'checkbox', ...attributes }), label);
export const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}`.replace(/(?<![.?!])$/, '.');
export const button = (text, onclick, attributes = {}) => h('button', { type: 'button', onclick, ...attributes }, text);
export const linkButton = (text, href, primary) => h('a', { class: primary ? 'button primary' : 'button', href }, text);
export const details = (summary, ...children) => h('details', {}, h('summary', {}, summary), children);
export const heading = (title, ...controls) => h('div', { class: 'row spread' }, h('h1', {}, title), row(controls));
export const percent = (share, digits = 1) => (share == null ? '–' : `${(100 * share).toFixed(digits)}\u00a0%`);
export const when = (iso) => new Date(iso).toLocaleString([], { dateStyle: 'short', timeStyle: 'short' });
export const link = (view, name) => `#/${view}/${encodeURIComponent(name)}`;

const SIGNS = { good: '✓ ', warn: '! ', bad: '✕ ', plain: '' };
export const badge = (kind, text) => h('span', { class: `badge ${kind}` }, SIGNS[kind] + text);

export const figures = (pairs) =>
  h(
    'dl',
    { class: 'figures' },
    Object.entries(pairs).map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value))),
  );

/** Rows of a name, a share from 0 to 1, and a text. */
export const bars = (rows) =>
  h(
    'div',
    { class: 'bars' },
    rows.map(([name, share, text]) => [
      h('span', {}, name),
      h('progress', { value: share.toFixed(2), 'aria-label': name }),
      h('span', {}, text),
    ]),
  );

export const table = (header, rows) =>
  h(
    'div',
    { class: 'scroll', tabindex: 0 },
    h(
      'table',
      {},
      h(
        'thead',
        {},
        h(
          'tr',
          {},
          header.map((name) => (name ? h('th', { scope: 'col' }, name) : h('td'))),
        ),
      ),
      h(
        'tbody',
        {},
        rows.map((cells) =>
          h(
            'tr',
            {},
            cells.map((cell) => h('td', {}, cell)),
          ),
        ),
      ),
    ),
  );

/** Gives a list these choices, and keeps what is chosen if it is still among them. */
export function offer(select, values, preferred, label = (value) => value) {
  const chosen = select.length > 0 && values.includes(select.value) ? select.value : preferred;
  fill(
    select,
    values.map((value) => h('option', { value }, value ? label(value) : 'none')),
  );
  if (values.includes(chosen)) select.value = chosen;
}

/** Wraps an event's work, so that a failure shows in this element. */
export const reporting = (errors, work) => async (event) => {
  event?.preventDefault();
  errors.textContent = '';
  try {
    await work(event);
  } catch (failure) {
    if (failure.name === 'AbortError') return;
    errors.textContent = failure.message;
    errors.scrollIntoView({ block: 'nearest' });
  }
};

export const errorLine = () => h('p', { class: 'error', role: 'alert' });
