// One line of news, which goes away by itself.

import { byId } from "./dom.js";
import { label } from "./language.js";
import { Offline } from "./server.js";

const NEWS_MS = 5000;
const FAULT_MS = 15000;
let timer;

function show(text, isFault) {
  const notice = byId("notice");
  notice.textContent = text;
  notice.classList.toggle("fault", isFault);
  clearTimeout(timer);
  timer = setTimeout(dismiss, isFault ? FAULT_MS : NEWS_MS);
}

export const dismiss = () => byId("notice").replaceChildren();
export const tell = (name, ...values) => show(label(name, ...values), false);
export const warn = (name, ...values) => show(label(name, ...values), true);

export function report(error) {
  if (error instanceof Offline) warn("offline");
  else warn("failed", error.message);
}
