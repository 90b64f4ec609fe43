// The text under review and the choices made in it. It saves each change, and announces it.
//
// A sentence is {index, words, tail, cut, stale}; a stale one waits to be read by the server.
// A word is {before, typed, letters, editable, reading?, settled?}: `settled` is the marks that
// the reviewer chose. A place is [the sentence's index, the word's number in it].

import { save } from "./store.js";

const MAX_UNDO = 500;

export const formOf = (word) => word.reading?.form ?? word.typed;

export function isDoubtful(word, threshold) {
  return !word.settled && word.reading !== undefined && word.reading.probability < threshold;
}

export function textOf(sentence, write) {
  return sentence.words.map((word) => word.before + write(word)).join("") + sentence.tail;
}

/** A sentence as page.py takes it. */
export function toRequest(sentence) {
  const settled = sentence.words.map((word) => word.settled ?? null);
  return { text: textOf(sentence, (word) => word.typed), cut: sentence.cut, settled };
}

export class Work extends EventTarget {
  sentences = [];
  state = { name: "", bom: false, signature: "", place: null, history: [] };
  #revisions = new WeakMap();

  begin(sentences, { name, bom, signature }) {
    const numbered = sentences.map((each, index) => ({ ...each, index, stale: each.words.length > 0 }));
    const state = { name, bom, signature, place: null, history: [] };
    save(state, numbered, true);
    this.resume({ sentences: numbered, state });
  }

  resume({ sentences, state }) {
    Object.assign(this, { sentences, state });
    this.dispatchEvent(new Event("opened"));
  }

  word([index, number]) {
    return this.sentences[index].words[number];
  }

  moveTo(place) {
    this.state.place = place;
    save(this.state, []);
  }

  /** Settles a word on {form, marks}, or releases it. `entry` is what the lexicon gained by it. */
  settle(place, reading, entry) {
    const { settled, reading: before } = this.word(place);
    if (settled === reading?.marks && !entry) return;
    const step = { place, settled, reading: before, entry };
    this.state.history = [...this.state.history.slice(1 - MAX_UNDO), step];
    const shown = reading && { ending: -1, probability: 1, form: reading.form, marks: reading.marks };
    this.#set(place, reading?.marks, shown ?? before);
  }

  /** Takes the last step back, and returns it. */
  undo() {
    const step = this.state.history.pop();
    if (step) this.#set(step.place, step.settled, step.reading);
    return step;
  }

  /** The server now reads differently: the words that pass `isAffected`, at least. */
  adopt(signature, isAffected) {
    if (signature === this.state.signature) return;
    this.state.signature = signature;
    this.#expire(this.sentences.filter((sentence) => sentence.words.some(isAffected)));
  }

  /** Returns a function that takes in the sentences' readings, but for any that change meanwhile. */
  expect(sentences) {
    const revisions = sentences.map((sentence) => this.#revisions.get(sentence));
    return (readings) => {
      const current = sentences.filter((sentence, at) => {
        if (this.sentences[sentence.index] !== sentence) return false;
        if (this.#revisions.get(sentence) !== revisions[at]) return false;
        sentence.words.forEach((word, number) => (word.reading = readings[at][number]));
        sentence.stale = false;
        return true;
      });
      this.#changed(current);
    };
  }

  #set(place, settled, reading) {
    Object.assign(this.word(place), { settled, reading });
    this.#expire([this.sentences[place[0]]]);
  }

  #expire(sentences) {
    for (const sentence of sentences) {
      sentence.stale = true;
      this.#revisions.set(sentence, (this.#revisions.get(sentence) ?? 0) + 1);
    }
    this.#changed(sentences);
  }

  #changed(sentences) {
    save(this.state, sentences);
    this.dispatchEvent(new CustomEvent("changed", { detail: sentences }));
  }
}
