// Shows the text. Only the blocks near the screen have an element for each word; the rest are
// plain text, which costs little and which the browser's own search still finds.

import { cutIntoBlocks } from "./blocks.js";
import { byId, element } from "./dom.js";
import { formOf, isDoubtful, textOf } from "./work.js";

const WORD_WIDTH_EM = 2.4; // for a guess at a block's height, until it is laid out

export class Sheet {
  onPick = () => {};
  #work;
  #threshold = 0;
  #blocks = new Map(); // by element
  #blockOf = []; // by the index of a sentence
  #spans = new Map(); // by block, then by word
  #places = new WeakMap(); // by span
  #selected = null;
  #preview = null;
  #observer = new IntersectionObserver((entries) => this.#follow(entries), {
    root: byId("sheet"),
    rootMargin: "100% 0px",
  });

  constructor(work) {
    this.#work = work;
    work.addEventListener("changed", ({ detail }) => this.#update(detail));
    byId("paper").onclick = ({ target }) => {
      if (this.#places.has(target)) this.onPick(this.#places.get(target));
    };
  }

  open() {
    const paper = byId("paper");
    const perLine = paper.clientWidth / parseFloat(getComputedStyle(paper).fontSize) / WORD_WIDTH_EM;
    const blocks = cutIntoBlocks(this.#work.sentences);
    this.#observer.disconnect();
    this.#spans.clear();
    this.#selected = this.#preview = null;
    for (const block of blocks) {
      block.element = element("div");
      const lines = Math.ceil(block.words / perLine + block.lines / 2);
      block.element.style.containIntrinsicBlockSize = `auto ${lines}lh`;
      this.#flatten(block);
      this.#observer.observe(block.element);
    }
    this.#blocks = new Map(blocks.map((block) => [block.element, block]));
    this.#blockOf = blocks.flatMap((block) => block.sentences.map(() => block));
    paper.replaceChildren(...this.#blocks.keys());
    byId("sheet").scrollTop = 0;
  }

  /** The index of the first sentence on or near the screen. */
  firstInSight() {
    const near = [...this.#spans.keys()].map((block) => block.sentences[0].index);
    return near.length ? Math.min(...near) : (this.#work.state.place?.[0] ?? 0);
  }

  shadeBelow(threshold) {
    this.#threshold = threshold;
    for (const block of this.#spans.keys()) this.#paint(block);
  }

  /** Marks a word, and brings it into view. A `preview` is shown in place of its own form. */
  select(place, preview = null) {
    this.#selected = this.#work.word(place);
    this.#preview = preview;
    const block = this.#blockOf[place[0]];
    if (!this.#spans.has(block)) this.#expand(block);
    for (const each of this.#spans.keys()) this.#paint(each);
    this.#spans.get(block).get(this.#selected).scrollIntoView({ block: "nearest" });
  }

  #follow(entries) {
    for (const { target, isIntersecting } of entries) {
      const block = this.#blocks.get(target);
      if (!block || isIntersecting === this.#spans.has(block)) continue;
      if (isIntersecting) this.#expand(block);
      else this.#flatten(block);
    }
  }

  #update(sentences) {
    for (const block of new Set(sentences.map((sentence) => this.#blockOf[sentence.index]))) {
      if (this.#spans.has(block)) this.#paint(block);
      else this.#flatten(block);
    }
  }

  #flatten(block) {
    this.#spans.delete(block);
    block.element.textContent = block.sentences.map((each) => textOf(each, formOf)).join("");
  }

  #expand(block) {
    const spans = new Map();
    const content = new DocumentFragment();
    for (const { index, words, tail } of block.sentences) {
      words.forEach((word, number) => {
        const span = element("span", { className: "word unread" });
        spans.set(word, span);
        this.#places.set(span, [index, number]);
        content.append(word.before, span);
      });
      content.append(tail);
    }
    this.#spans.set(block, spans);
    this.#paint(block);
    block.element.replaceChildren(content);
  }

  #paint(block) {
    for (const [word, span] of this.#spans.get(block)) {
      const isSelected = word === this.#selected;
      const form = (isSelected && this.#preview) || formOf(word);
      if (span.textContent !== form) {
        // A word that changes because of another one lights up for a moment.
        if (!isSelected && !span.classList.contains("unread")) flash(span);
        span.textContent = form;
      }
      span.classList.toggle("unread", !word.reading);
      span.classList.toggle("doubtful", isDoubtful(word, this.#threshold));
      span.classList.toggle("settled", Boolean(word.settled));
      span.classList.toggle("selected", isSelected);
    }
  }
}

function flash(span) {
  span.classList.add("changed");
  span.onanimationend = () => span.classList.remove("changed");
}
