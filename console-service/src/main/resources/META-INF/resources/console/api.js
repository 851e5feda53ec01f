// Calls the system. It asks for a token when one is needed, and says when nothing answers.

import { h } from './dom.js';
import { Problem } from './problems.js';

const RETRY_MS = 1000;
const TIMEOUT_MS = 15000;
const SILENCE_MS = 3000;
const offline = document.getElementById('offline');
const dialog = document.getElementById('token');
let signingIn = null;

const token = () => sessionStorage.getItem('token');

/** A path in which every value is escaped: path`devices/${id}`. */
export const path = (fixed, ...values) => String.raw(fixed, ...values.map(encodeURIComponent));

function signIn(problem) {
  signingIn ??= new Promise((resolve) => {
    const input = dialog.querySelector('input');
    dialog.querySelector('.error').textContent = token() ? problem : '';
    dialog.addEventListener(
      'close',
      () => {
        if (input.value) sessionStorage.setItem('token', input.value.trim());
        input.value = '';
        signingIn = null;
        resolve();
      },
      { once: true },
    );
    dialog.showModal();
  });
  return signingIn;
}

const authorization = () => (token() ? { Authorization: `Bearer ${token()}` } : {});

/** Makes a request, and makes it again after a new token if that is what it lacked. */
async function authorized(request) {
  const used = token();
  const response = await request().catch(() => null);
  offline.hidden = response !== null && response.status < 502;
  if (!response) throw new Problem(0);
  if (response.ok) return response;
  const problem = new Problem(response.status, await response.json().catch(() => ({})));
  if (response.status !== 401 && !(response.status === 403 && used)) throw problem;
  if (token() === used) await signIn(problem.message);
  if (token() === used) throw problem;
  return authorized(request);
}

export const call = (method, where, body, timeoutMs = TIMEOUT_MS) =>
  authorized(() =>
    fetch(`api/v1/${where}`, {
      method,
      headers: { ...authorization(), ...(body && { 'Content-Type': 'application/json' }) },
      body: JSON.stringify(body),
      signal: timeoutMs ? AbortSignal.timeout(timeoutMs) : null,
    }),
  );

/** Posts a file, and reports the share that has been sent, which fetch cannot do. */
export async function upload(where, file, onProgress) {
  const response = await authorized(
    () =>
      new Promise((resolve, reject) => {
        const request = new XMLHttpRequest();
        request.open('POST', `api/v1/${where}`);
        for (const header of Object.entries({ ...authorization(), 'Content-Type': 'application/octet-stream' }))
          request.setRequestHeader(...header);
        request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
        request.onload = () => resolve(new Response(request.response, { status: request.status }));
        request.onerror = reject;
        request.send(file);
      }),
  );
  return response.json();
}

/** Saves a reply as a file. A plain link could not carry the token. */
export async function download(where, name) {
  const response = await call('GET', where, undefined, null);
  const href = URL.createObjectURL(await response.blob().catch(() => Promise.reject(new Problem(0))));
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

const jsonOf = (response) => response.json().catch(() => Promise.reject(new Problem(0)));

export const get = async (where) => jsonOf(await call('GET', where));
export const send = async (method, where, body = {}) => jsonOf(await call(method, where, body));

/** Waits, or fails once the signal is aborted. */
export const sleep = (ms, signal) =>
  new Promise((resolve, reject) => setTimeout(() => (signal.aborted ? reject(signal.reason) : resolve()), ms));

/** Repeats some work until the signal is aborted. A failure shows in this element while it lasts. */
export async function poll(ms, signal, errors, work) {
  let shown = null;
  while (!signal.aborted) {
    try {
      await work();
      if (errors.textContent === shown) errors.textContent = '';
    } catch (failure) {
      // The banner already says that the system does not answer.
      if (offline.hidden) errors.textContent = shown = failure.message;
    }
    await sleep(ms, signal).catch(() => {});
  }
}

/** Hands over a device's live messages until the signal is aborted, and reconnects by itself. */
export function follow(deviceId, signal, onMessage) {
  if (signal.aborted) return;
  const address = new URL(path`api/v1/live?device=${deviceId}`, location.href.split('#')[0]).href.replace(
    /^http/,
    'ws',
  );
  const socket = new WebSocket(address, token() ? ['myostream', `bearer.${token()}`] : []);
  let timer;
  const end = () => {
    clearTimeout(timer);
    socket.onmessage = socket.onclose = null;
    signal.removeEventListener('abort', end);
    if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
    else socket.close();
    setTimeout(() => follow(deviceId, signal, onMessage), RETRY_MS);
  };
  timer = setTimeout(end, SILENCE_MS);
  socket.onclose = end;
  signal.addEventListener('abort', end);
  socket.onmessage = (event) => {
    clearTimeout(timer);
    timer = setTimeout(end, SILENCE_MS);
    onMessage(JSON.parse(event.data));
  };
}
