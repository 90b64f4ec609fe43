// Groups sentences into requests that are quickly answered, and well within the size limit.

import { textOf } from "./work.js";

/** Yields runs of sentences, each with about `characters` of text. */
export function* batches(sentences, characters) {
  let batch = [];
  let size = 0;
  for (const sentence of sentences) {
    batch.push(sentence);
    size += textOf(sentence, (word) => word.typed).length;
    if (size >= characters) {
      yield batch;
      [batch, size] = [[], 0];
    }
  }
  if (batch.length) yield batch;
}
