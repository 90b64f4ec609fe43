// Small settings that outlast a text. A browser that forbids storage just forgets them.

export function preference(name, fallback) {
  try {
    return localStorage.getItem(name) ?? fallback;
  } catch {
    return fallback;
  }
}

export function prefer(name, value) {
  try {
    localStorage.setItem(name, value);
  } catch {
    // store.js warns of this, where it matters.
  }
}
