// The page's words in English or Arabic, from labels.tsv and tags.tsv.

import { byId } from "./dom.js";
import { prefer, preference } from "./preferences.js";

const COLUMNS = { en: "english", ar: "arabic" };
const FILLED = { label: "textContent", name: "ariaLabel", hint: "placeholder" };
const isolate = (value) => `\u2068${value}\u2069`;

let language = preference("language", navigator.language).startsWith("ar") ? "ar" : "en";
let labels, tags;

export function setUpLanguage(setup) {
  labels = new Map(setup.labels.map((row) => [row.label, row]));
  tags = new Map(setup.tags.map((row) => [row.tag, row]));
  byId("language").onclick = () => {
    language = language === "ar" ? "en" : "ar";
    prefer("language", language);
    translatePage();
    dispatchEvent(new Event("translated"));
  };
}

export function label(name, ...values) {
  return labels.get(name)[COLUMNS[language]].replace(/\{(\d)\}/g, (_, n) => isolate(values[n]));
}

export function tag(name) {
  const row = tags.get(name);
  return { group: row?.group, words: row?.[COLUMNS[language]] ?? name };
}

export const count = (number) => number.toLocaleString("en");
export const percent = (share) => `${Math.round(100 * share)}%`;

export function translatePage() {
  Object.assign(document.documentElement, { lang: language, dir: language === "ar" ? "rtl" : "ltr" });
  document.title = `${label("title")} · hybrid-diac`;
  byId("language").lang = language === "ar" ? "en" : "ar";
  for (const [attribute, property] of Object.entries(FILLED)) {
    for (const each of document.querySelectorAll(`[data-${attribute}]`)) {
      each[property] = label(each.dataset[attribute]);
    }
  }
}
