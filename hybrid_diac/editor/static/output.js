// Copies or downloads the reviewed text, in a style.

import { batches } from "./batches.js";
import { byId, element } from "./dom.js";
import { dismiss, report, tell, warn } from "./notice.js";
import { prefer, preference } from "./preferences.js";
import { post } from "./server.js";
import { formOf, textOf, toRequest } from "./work.js";

const BATCH_CHARACTERS = 30000;
const BOM = "\ufeff";

function toWriteRequest(sentence) {
  const readings = sentence.words.map((word) => word.reading);
  const [settled, endings] = [readings.map((r) => r.marks), readings.map((r) => r.ending)];
  return { ...toRequest(sentence), settled, endings };
}

async function inStyle(sentences, style) {
  if (style === "full") return sentences.map((sentence) => textOf(sentence, formOf)).join("");
  // All are made first, so that a choice made meanwhile cannot get in half read.
  const requests = [...batches(sentences, BATCH_CHARACTERS)].map((batch) => batch.map(toWriteRequest));
  let text = "";
  for (const request of requests) text += (await post("write", { style, sentences: request })).text;
  return text;
}

/** "story.txt" gives "story.full.txt". */
function fileName(name, style) {
  return (name || "vocalized.txt").replace(/(\.[^.]*)?$/, (extension) => `.${style}${extension}`);
}

function download(text, name) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

async function copy(pending) {
  const blob = pending.then((text) => new Blob([text], { type: "text/plain" }));
  blob.catch(() => {}); // the caller reports it, below
  try {
    // Safari allows this only at the click itself, so it is given a promise.
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    tell("copied");
  } catch {
    await pending;
    warn("cannot-copy");
  }
}

export function bindOutput(work, setup, reader, commands) {
  const menu = byId("style");
  for (const style of setup.styles) {
    menu.append(element("option", { value: style, selected: style === preference("style") }));
    menu.lastChild.dataset.label = `style-${style}`;
  }
  menu.onchange = () => prefer("style", menu.value);

  async function result(style) {
    await commands.run(() => {});
    if (work.sentences.some((sentence) => sentence.stale)) {
      tell("wait");
      await reader.readAll();
      dismiss();
    }
    return inStyle(work.sentences, style);
  }

  byId("copy").onclick = () => copy(result(menu.value)).catch(report);
  byId("download").onclick = () => {
    const style = menu.value;
    const write = (text) => download((work.state.bom ? BOM : "") + text, fileName(work.state.name, style));
    result(style).then(write).catch(report);
  };
}
