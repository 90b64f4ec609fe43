// Walks through the words of the text, round its ends.

/** The first place after `from` (or before it, if `step` is -1) whose word passes `test`. */
export function findWord(sentences, from, step, test) {
  const total = sentences.length;
  const [first, skipped] = from ?? (step > 0 ? [0, -1] : [total - 1, Infinity]);
  for (let passed = 0; passed <= total; passed++) {
    const index = (first + step * passed + total) % total;
    const passes = (word, number) => (passed > 0 || step * (number - skipped) > 0) && test(word);
    const { words } = sentences[index];
    const number = step > 0 ? words.findIndex(passes) : words.findLastIndex(passes);
    if (number >= 0) return [index, number];
  }
  return null;
}
