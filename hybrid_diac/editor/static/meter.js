// The slider that says how doubtful a word must be to be shaded, and the counts beside it.

import { byId } from "./dom.js";
import { count, label, percent } from "./language.js";
import { prefer, preference } from "./preferences.js";
import { isDoubtful } from "./work.js";

const DEFAULT_PERCENT = 80;

export class Meter {
  #work;

  constructor(work, onSlide) {
    this.#work = work;
    const slider = byId("threshold");
    slider.value = preference("threshold", DEFAULT_PERCENT);
    slider.oninput = () => {
      prefer("threshold", slider.value);
      this.#show();
      onSlide(this.threshold);
    };
    onSlide(this.threshold);
    work.addEventListener("opened", () => this.#show());
    work.addEventListener("changed", () => this.#show());
    addEventListener("translated", () => this.#show());
  }

  get threshold() {
    return byId("threshold").valueAsNumber / 100;
  }

  #show() {
    const { threshold } = this;
    let [words, read, settled, doubtful] = [0, 0, 0, 0];
    for (const sentence of this.#work.sentences) {
      for (const word of sentence.words) {
        words++;
        read += !sentence.stale;
        settled += Boolean(word.settled);
        doubtful += isDoubtful(word, threshold);
      }
    }
    // The one sentence that a choice sends back to the server is not worth a progress bar.
    const stale = this.#work.sentences.filter((sentence) => sentence.stale);
    const isReading = stale.length > 1 || stale[0]?.words.some((word) => !word.reading);
    byId("review").dataset.stale = stale.length;
    byId("threshold-value").textContent = byId("threshold").ariaValueText = percent(threshold);
    byId("left").textContent = count(doubtful);
    byId("left").classList.toggle("none", !doubtful && !isReading);
    Object.assign(byId("progress"), { hidden: !isReading, max: words, value: read });
    byId("totals").textContent = isReading
      ? label("reading", percent(read / words))
      : label("totals", count(words), count(settled));
  }
}
