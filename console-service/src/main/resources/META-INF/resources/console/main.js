// Shows the view that the address names. A view ends when its signal is aborted.
import { get } from './api.js';
import calibrate from './views/calibrate.js';
import device from './views/device.js';
import devices from './views/devices.js';
import models from './views/models.js';
import start from './views/start.js';
import training from './views/training.js';
import tryIt from './views/try.js';
import wearer from './views/wearer.js';
import wearers from './views/wearers.js';

const VIEWS = new Map(
  Object.entries({ start, devices, device, calibrate, try: tryIt, wearers, wearer, training, models }),
);
const main = document.querySelector('main');
let current = null;

function decoded(text = '') {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A system in which no device has a model opens on its first steps. */
async function showHome() {
  const asked = location.hash;
  const deployments = await get('deployments').catch(() => []);
  if (location.hash === asked) location.replace(deployments.length ? '#/devices' : '#/start');
}

function show() {
  const [, name, argument, variant] = location.hash.split('/');
  if (!VIEWS.has(name)) {
    showHome();
    return;
  }
  const first = current === null;
  current?.abort();
  current = new AbortController();
  for (const tab of document.querySelectorAll('nav a')) {
    tab.ariaCurrent = tab.hash.startsWith(`#/${name}`) ? 'page' : null;
  }
  main.replaceChildren(...VIEWS.get(name)(decoded(argument), current.signal, decoded(variant)));
  document.title = `${main.querySelector('h1').textContent} · Myostream`;
  if (!first) main.focus({ preventScroll: true });
  scrollTo(0, 0);
}

addEventListener('hashchange', show);
show();
