// Types a word's marks by hand, a letter at a time, from any keyboard or by touch.

import { arabic, byId, element } from "./dom.js";
import { CODES, SHADDA, VOWEL, join, signs, toCodes, toMarks } from "./marks.js";

const TATWEEL = "\u0640"; // carries a mark that is shown alone
const KEYS = {
  fatha: "a", damma: "u", kasra: "i",
  fathatan: "A", dammatan: "U", kasratan: "I",
  sukun: "o", shadda: "w", bare: " ",
};

const keyName = (key) => (key === " " ? "Space" : key < "a" ? `Shift ${key}` : key.toUpperCase());

export class Typing {
  onChange = () => {};
  #letters = "";
  #codes = [];
  #at = 0;

  constructor() {
    for (const [name, key] of Object.entries(KEYS)) {
      const caption = element("span");
      caption.dataset.label = name;
      const sample = TATWEEL + TATWEEL + signs(CODES[name]) + TATWEEL;
      const sign = element("span", { className: "sign", ariaHidden: true }, sample);
      const button = element("button", {}, sign, caption, element("kbd", {}, keyName(key)));
      button.onclick = () => this.#put(CODES[name]);
      byId("marks").append(button);
    }
  }

  get reading() {
    const marks = toMarks(this.#codes);
    return { form: join(this.#letters, marks), marks };
  }

  begin(letters, marks) {
    this.#letters = letters;
    this.#codes = toCodes(marks);
    const tile = (_, at) => element("button", { tabIndex: -1, onclick: () => this.#moveTo(at) });
    byId("letters").replaceChildren(...this.#codes.map(tile));
    this.#moveTo(0);
  }

  /** `key` is the Latin key, and `character` what it typed: an Arabic keyboard has the marks. */
  press(key, character) {
    const names = Object.keys(KEYS);
    const name = names.find((n) => signs(CODES[n]) === character) ?? names.find((n) => KEYS[n] === key);
    const moves = { ArrowLeft: this.#at + 1, ArrowRight: this.#at - 1, Home: 0, End: Infinity };
    if (name) this.#put(CODES[name]);
    else if (key in moves) this.#moveTo(moves[key]);
    else if (key === "Backspace" || key === "Delete") this.#erase(key === "Backspace");
  }

  /** A shadda toggles and waits for its vowel. A vowel moves on to the next letter. */
  #put(code) {
    const old = this.#codes[this.#at];
    if (code === SHADDA) this.#codes[this.#at] = old ^ SHADDA;
    else this.#codes[this.#at] = code & VOWEL ? (old & SHADDA) | code : code;
    this.#moveTo(this.#at + (code !== SHADDA));
  }

  #erase(goesBack) {
    if (goesBack && !this.#codes[this.#at]) this.#at = Math.max(this.#at - 1, 0);
    this.#codes[this.#at] = CODES.bare;
    this.#moveTo(this.#at);
  }

  #moveTo(at) {
    this.#at = Math.max(0, Math.min(at, this.#codes.length - 1));
    [...byId("letters").children].forEach((tile, each) => {
      tile.textContent = this.#letters[each] + signs(this.#codes[each]);
      tile.ariaCurrent = each === this.#at;
    });
    byId("spoken").replaceChildren(arabic(byId("letters").children[this.#at].textContent));
    this.onChange();
  }
}
