// Shows the view that the address names. A view ends when its signal is aborted.
import calibrate from './views/calibrate.js';
import device from './views/device.js';
import devices from './views/devices.js';
import models from './views/models.js';
import training from './views/training.js';
import tryIt from './views/try.js';

const VIEWS = new Map(Object.entries({ devices, device, calibrate, try: tryIt, training, models }));
const main = document.querySelector('main');
let current = null;

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function show() {
  const [, asked, argument = ''] = location.hash.split('/');
  const name = VIEWS.has(asked) ? asked : 'devices';
  const first = current === null;
  current?.abort();
  current = new AbortController();
  for (const tab of document.querySelectorAll('nav a')) {
    tab.ariaCurrent = tab.hash.startsWith(`#/${name}`) ? 'page' : null;
  }
  main.replaceChildren(...VIEWS.get(name)(decoded(argument), current.signal));
  document.title = `${main.querySelector('h1').textContent} · Myostream`;
  if (!first) main.focus({ preventScroll: true });
}

addEventListener('hashchange', show);
show();
