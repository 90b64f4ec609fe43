// The list of the selected word's readings, with one of them highlighted.

import { chance, grammar, origin } from "./describe.js";
import { arabic, byId, element } from "./dom.js";
import { post } from "./server.js";
import { toRequest } from "./work.js";

const NUMBERED = 9;

export class Offers {
  onPick = () => {};
  list = [];
  #work;
  #word = null; // whose readings the list holds
  #highlighted = 0;
  #wanted = null;
  #loading = null;

  constructor(work) {
    this.#work = work;
    addEventListener("translated", () => this.#word && this.#show());
  }

  get highlighted() {
    return this.list[this.#highlighted];
  }

  /** Fetches a word's readings. While a key is held down, the words passed over are not asked for. */
  load(place) {
    this.#wanted = place;
    byId("offers").ariaBusy = true;
    return (this.#loading ??= this.#fetch().finally(() => (this.#loading = null)));
  }

  /** Resolves once the list is that of this word. */
  async ready(place) {
    if (this.#loading || this.#word !== this.#work.word(place)) await (this.#loading ?? this.load(place));
  }

  cycle(step) {
    this.#highlight((this.#highlighted + step + this.list.length) % this.list.length);
  }

  /** Shows the list again, with the reviewer's choice highlighted, or else the first reading. */
  refresh() {
    const { reading, settled } = this.#word;
    const isOwn = (offer) => offer.marks === settled;
    this.list = this.list.filter((offer) => offer.source !== "hand");
    if (settled && !this.list.some(isOwn)) {
      this.list.unshift({ form: reading.form, marks: reading.marks, source: "hand" });
    }
    this.#highlighted = Math.max(this.list.findIndex(isOwn), 0);
    this.#show();
  }

  async #fetch() {
    this.#word = null;
    let place, word;
    do {
      place = this.#wanted;
      word = this.#work.word(place);
      const sentence = toRequest(this.#work.sentences[place[0]]);
      this.list = (await post("offers", { sentence, word: place[1] })).offers;
    } while (place !== this.#wanted);
    this.#word = word;
    byId("offers").ariaBusy = false;
    this.refresh();
  }

  #show() {
    byId("offers").replaceChildren(...this.list.map((offer, at) => this.#row(offer, at)));
    byId("release").disabled = !this.#word.settled;
    this.#highlight(this.#highlighted);
  }

  #highlight(at) {
    this.#highlighted = at;
    const rows = [...byId("offers").children];
    rows.forEach((row, each) => (row.ariaSelected = each === at));
    rows[at].scrollIntoView({ block: "nearest" });
    const { form, probability } = this.highlighted;
    const said = [probability === undefined ? "" : chance(probability), grammar(this.highlighted)];
    byId("spoken").replaceChildren(arabic(form), ` ${said.join(" ")}`);
  }

  #row(offer, at) {
    const note = ([name, value]) => element("span", {}, name, ...(value ? [" ", arabic(value)] : []));
    const row = element(
      "li",
      { className: "offer", role: "option", onclick: () => this.onPick(at) },
      element("kbd", {}, at < NUMBERED ? at + 1 : ""),
      element("span", { className: "form" }, arabic(offer.form)),
      likelihood(offer.probability),
      element("span", { className: "grammar" }, grammar(offer)),
      element("span", { className: "origin" }, ...origin(offer).map(note)),
    );
    row.classList.toggle("chosen", offer.marks === this.#word.settled);
    return row;
  }
}

function likelihood(probability) {
  const box = element("span", { className: "chance" });
  if (probability !== undefined) {
    const figure = element("span", {}, element("bdi", { dir: "ltr" }, chance(probability)));
    box.append(figure, element("span", { className: "bar" }));
    box.style.setProperty("--share", `${100 * probability}%`);
  }
  return box;
}
