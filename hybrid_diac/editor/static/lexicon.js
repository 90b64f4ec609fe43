// "Always read it so": adds a word to the user's lexicon file, or takes it out again.

import { tell } from "./notice.js";
import { post } from "./server.js";
import { toRequest } from "./work.js";

const FINAL_TA_MARBUTA = /\u0629$/; // it is spelled otherwise before a suffix

export class Lexicon {
  #work;
  #setup;

  constructor(work, setup) {
    this.#work = work;
    this.#setup = setup;
  }

  /** Resolves to the line that was added, unless the file had it already. */
  async remember(place, marks) {
    const [index, word] = place;
    const sentence = toRequest(this.#work.sentences[index]);
    sentence.settled[word] = marks;
    const { entry, added, signature } = await post("remember", { sentence, word });
    this.#spread(signature, this.#work.word(place));
    tell(added ? "remembered" : "known", entry, this.#setup.lexicon);
    return added ? entry : undefined;
  }

  async forget(entry, word) {
    this.#spread((await post("forget", { entry })).signature, word);
    tell("forgotten", entry, this.#setup.lexicon);
  }

  /** Only the sentences that may hold the word need to be read again. */
  #spread(signature, { letters }) {
    const stem = letters.replace(FINAL_TA_MARBUTA, "");
    this.#setup.signature = signature;
    this.#work.adopt(signature, (word) => word.letters.includes(stem));
  }
}
