// Puts a reading's probability and grammar into plain words.

import { label, percent, tag } from "./language.js";

const GROUPS = ["pos", "case", "state", "inflection", "prefix", "pronoun"];
const NOTED_SOURCES = ["letters", "lexicon", "given", "hand"];

export function chance(probability) {
  if (probability < 0.01) return "<1%";
  return probability > 0.99 && probability < 1 ? ">99%" : percent(probability);
}

/** Such as "noun · accusative or genitive · feminine plural". */
export function grammar({ factors }) {
  const tags = (factors?.tags ?? []).map(tag);
  const phrases = GROUPS.flatMap((group) => {
    const words = tags.filter((each) => each.group === group).map((each) => each.words);
    return group === "case" ? words.join(` ${label("or")} `) : words;
  });
  return phrases.filter(Boolean).join(" · ");
}

/** Where the word comes from, as pairs of a label and, if it has one, an Arabic value. */
export function origin({ factors, source }) {
  const pairs = [];
  if (factors?.root) pairs.push([label("root"), [...factors.root].join(" ")]);
  if (factors?.type === "regular") pairs.push([label("pattern"), factors.pattern]);
  if (NOTED_SOURCES.includes(source)) pairs.push([label(`source-${source}`)]);
  return pairs;
}
