// Calls the system. It asks for a token when one is needed, and says when nothing answers.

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
    dialog.addEventListener('close', () => {
      if (input.value) sessionStorage.setItem('token', input.value.trim());
      input.value = '';
      signingIn = null;
      resolve();
    }, { once: true });
    dialog.showModal();
  });
  return signingIn;
}

export async function call(method, where, body) {
  const headers = token() ? { Authorization: `Bearer ${token()}` } : {};
  const isFile = body instanceof Blob;
  if (body) headers['Content-Type'] = isFile ? 'application/octet-stream' : 'application/json';
  const response = await fetch(`api/v1/${where}`, {
    method, headers, body: isFile ? body : JSON.stringify(body), signal: isFile ? null : AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => null);
  offline.hidden = response !== null && response.status < 502;
  if (!response) throw new Error('The system does not answer.');
  if (response.ok) return response;
  const problem = (await response.json().catch(() => ({}))).detail ?? `the system answered with status ${response.status}`;
  const sentence = `${problem[0].toUpperCase()}${problem.slice(1)}.`;
  if (response.status !== 401 && !(response.status === 403 && token())) throw new Error(sentence);
  const before = token();
  await signIn(sentence);
  if (token() === before) throw new Error(sentence);
  return call(method, where, body);
}

export const get = async (where) => (await call('GET', where)).json();
export const send = async (method, where, body = {}) => (await call(method, where, body)).json();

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
      errors.textContent = shown = failure.message;
    }
    await sleep(ms, signal).catch(() => {});
  }
}

/** Hands over a device's live messages until the signal is aborted, and reconnects by itself. */
export function follow(deviceId, signal, onMessage) {
  if (signal.aborted) return;
  const address = new URL(path`api/v1/live?device=${deviceId}`, location.href.split('#')[0]).href.replace(/^http/, 'ws');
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
