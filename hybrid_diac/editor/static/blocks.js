// Cuts the text into blocks, which the sheet lays out only when they come near the screen.

const FEWEST_WORDS = 80;
const MOST_WORDS = 500; // a longer paragraph is shown with a line break after a sentence

/** Each block is {sentences, words, lines}; `lines` counts its line ends. */
export function cutIntoBlocks(sentences) {
  const blocks = [];
  let open = null;
  for (const sentence of sentences) {
    if (!open) blocks.push((open = { sentences: [], words: 0, lines: 0 }));
    const endsLine = sentence.tail.endsWith("\n");
    open.sentences.push(sentence);
    open.words += sentence.words.length;
    open.lines += endsLine;
    if (open.words >= (endsLine ? FEWEST_WORDS : MOST_WORDS)) open = null;
  }
  return blocks;
}
