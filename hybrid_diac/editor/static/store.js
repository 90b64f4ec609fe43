// Keeps the work in IndexedDB, a record for each sentence, so that a change writes little.

import { warn } from "./notice.js";

const STORES = ["sentences", "state"];
const STATE = "state";
const tabs = new BroadcastChannel("review");
let database = null;

const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** The saved work, if any. Only the tab that was opened last may save, and others are told. */
export async function openStore(onTakenOver) {
  tabs.postMessage("opened");
  tabs.onmessage = () => {
    database = null;
    onTakenOver();
  };
  try {
    const opening = indexedDB.open("hybrid-diac", 1);
    opening.onupgradeneeded = () => STORES.forEach((name) => opening.result.createObjectStore(name));
    database = await result(opening);
    const reading = database.transaction(STORES);
    const [sentences, state] = await Promise.all([
      result(reading.objectStore("sentences").getAll()),
      result(reading.objectStore("state").get(STATE)),
    ]);
    return state && { sentences, state };
  } catch {
    warn("unsaved");
  }
}

/** Saves all of it or none. With `replace`, the sentences of the last text go. */
export function save(state, sentences, replace = false) {
  if (!database) return;
  try {
    const writing = database.transaction(STORES, "readwrite");
    writing.onabort = () => warn("unsaved");
    const store = writing.objectStore("sentences");
    if (replace) store.clear();
    for (const sentence of sentences) store.put(sentence, sentence.index);
    writing.objectStore("state").put(state, STATE);
    writing.commit();
  } catch {
    warn("unsaved");
  }
}
