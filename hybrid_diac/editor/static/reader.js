// Has the server read the stale sentences, a few at a time, starting with those in sight.

import { batches } from "./batches.js";
import { dismiss, report } from "./notice.js";
import { Offline, post } from "./server.js";
import { toRequest } from "./work.js";

const BATCH_CHARACTERS = 1500;
const RETRY_MS = 3000;

export class Reader {
  #work;
  #firstInSight;
  #running = null;
  #stopped = false;

  constructor(work, firstInSight) {
    this.#work = work;
    this.#firstInSight = firstInSight;
  }

  async read(sentences) {
    const takeIn = this.#work.expect(sentences);
    takeIn((await post("read", { sentences: sentences.map(toRequest) })).sentences);
  }

  /** Resolves once no sentence is stale. It outlasts a restart of the server. */
  readAll() {
    return (this.#running ??= this.#run().finally(() => (this.#running = null)));
  }

  stop() {
    this.#stopped = true;
  }

  async #run() {
    let wasOffline = false;
    for (let batch; !this.#stopped && (batch = this.#nextBatch()); ) {
      try {
        await this.read(batch);
        if (wasOffline) dismiss();
        wasOffline = false;
      } catch (error) {
        if (!(error instanceof Offline)) throw error;
        wasOffline = true;
        report(error);
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }

  #nextBatch() {
    const first = this.#firstInSight();
    const stale = this.#work.sentences.filter((sentence) => sentence.stale);
    const ahead = stale.filter((sentence) => sentence.index >= first);
    return batches(ahead.length ? ahead : stale, BATCH_CHARACTERS).next().value;
  }
}
