// What the reviewer can do. Commands run in turn, so keys pressed ahead of the server all count.

import { byId } from "./dom.js";
import { report, tell } from "./notice.js";
import { findWord } from "./search.js";
import { isDoubtful } from "./work.js";

export class Commands {
  #parts;
  #queue = Promise.resolve();

  /** `parts` are {work, reader, sheet, meter, offers, typing, lexicon}. */
  constructor(parts) {
    this.#parts = parts;
    const { sheet, offers, typing } = parts;
    sheet.onPick = (place) => this.run("select", place);
    offers.onPick = (at) => this.run("choose", at);
    typing.onChange = () => sheet.select(this.#place, typing.reading.form);
  }

  /** Runs a command by name, or a function, once those before it have ended. */
  run(command, ...values) {
    const action = typeof command === "string" ? this[command].bind(this) : command;
    this.#queue = this.#queue.then(() => action(...values)).catch(report);
    return this.#queue;
  }

  get isTyping() {
    return byId("panel").dataset.mode === "typing";
  }

  get #place() {
    return this.#parts.work.state.place;
  }

  select(place) {
    const { work, sheet, offers } = this.#parts;
    byId("panel").dataset.mode = place ? "choosing" : "idle";
    if (!place) return;
    work.moveTo(place);
    sheet.select(place);
    offers.load(place).catch(report);
  }

  step(direction) {
    this.select(findWord(this.#parts.work.sentences, this.#place, direction, () => true));
  }

  next(direction = 1) {
    const { work, meter } = this.#parts;
    const { threshold } = meter;
    const place = findWord(work.sentences, this.#place, direction, (word) => isDoubtful(word, threshold));
    if (place) this.select(place);
    else tell(work.sentences.some((sentence) => sentence.stale) ? "none-yet" : "none-left");
  }

  previous() {
    this.next(-1);
  }

  async cycle(direction) {
    const { sheet, offers } = this.#parts;
    if (!(await this.#hasOffers())) return;
    offers.cycle(direction);
    sheet.select(this.#place, offers.highlighted.form);
  }

  async choose(at) {
    const { offers } = this.#parts;
    if ((await this.#hasOffers()) && offers.list[at]) await this.#settle(offers.list[at]);
  }

  async accept() {
    if (this.isTyping) return this.#settle(this.#parts.typing.reading);
    if (await this.#hasOffers()) await this.#settle(this.#parts.offers.highlighted);
    this.next();
  }

  async release() {
    if (await this.#hasOffers()) await this.#settle(undefined);
  }

  async type() {
    const { work, offers, typing } = this.#parts;
    if (!(await this.#hasOffers())) return;
    const { letters, editable } = work.word(this.#place);
    if (!editable) return tell("quranic");
    byId("panel").dataset.mode = "typing";
    byId("sheet").focus();
    typing.begin(letters, offers.highlighted.marks);
  }

  cancel() {
    byId("sheet").focus();
    this.select(this.#place);
  }

  async always() {
    const { offers, lexicon } = this.#parts;
    if (!(await this.#hasOffers())) return;
    const reading = offers.highlighted;
    await this.#settle(reading, await lexicon.remember(this.#place, reading.marks));
  }

  async undo() {
    const { work, lexicon } = this.#parts;
    const step = work.undo();
    if (!step) return tell("nothing-to-undo");
    try {
      if (step.entry) await lexicon.forget(step.entry, work.word(step.place));
    } finally {
      this.select(step.place);
      await this.#readAgain();
    }
  }

  async #hasOffers() {
    if (this.#place) await this.#parts.offers.ready(this.#place);
    return Boolean(this.#place);
  }

  async #settle(reading, entry) {
    const { work, sheet, offers } = this.#parts;
    work.settle(this.#place, reading, entry);
    byId("sheet").focus();
    byId("panel").dataset.mode = "choosing";
    sheet.select(this.#place);
    offers.refresh();
    await this.#readAgain();
    offers.refresh();
  }

  /** The selected word's sentence goes first, and whatever else is stale follows. */
  async #readAgain() {
    const { work, reader } = this.#parts;
    const sentence = work.sentences[this.#place[0]];
    try {
      if (sentence.stale) await reader.read([sentence]);
    } finally {
      reader.readAll().catch(report);
    }
  }
}
