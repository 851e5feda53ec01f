// What this browser remembers. Nothing here names a person.

const DEFAULTS = { side: 'right', sound: false, fitted: [] };

function stored() {
  try {
    return JSON.parse(localStorage.getItem('preferences.1'));
  } catch {
    return null;
  }
}

export const preferences = { ...DEFAULTS, ...stored() };

export function prefer(changes) {
  Object.assign(preferences, changes);
  try {
    localStorage.setItem('preferences.1', JSON.stringify(preferences));
  } catch {
    // Without storage, they last until the page is closed.
  }
}
