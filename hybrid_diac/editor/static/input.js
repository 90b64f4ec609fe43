// Takes in a text: pasted, from a file, or dropped on the page.

import { byId, showView } from "./dom.js";
import { label } from "./language.js";
import { dismiss, warn } from "./notice.js";
import { decodeFile, post } from "./server.js";

const MIB = 1 << 20;

export function askForText(work) {
  byId("back").hidden = !work.sentences.length;
  showView("start");
  byId("text").focus();
}

export function bindInput(work, setup, commands) {
  const tooLarge = () => warn("too-large", setup.maxBytes / MIB);
  const hasChoices = () => work.sentences.some(({ words }) => words.some((word) => word.settled));

  async function open({ text, bom = false }, name = "") {
    if (new Blob([JSON.stringify({ text })]).size > setup.maxBytes) return tooLarge();
    const { sentences } = await post("split", { text });
    if (!sentences.some(({ words }) => words.length)) return warn("no-arabic");
    if (hasChoices() && !confirm(label("replace"))) return;
    dismiss();
    byId("text").value = "";
    work.begin(sentences, { name, bom, signature: setup.signature });
  }

  async function openFile(file) {
    if (file.size > setup.maxBytes) return tooLarge();
    await open(await decodeFile(file), file.name);
  }

  byId("vocalize").onclick = () => {
    // A second click finds the first one's work done.
    commands.run(() => document.body.dataset.view === "start" && open({ text: byId("text").value }));
  };
  byId("text").onkeydown = ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) byId("vocalize").click();
  };
  byId("open-file").onclick = () => byId("file").click();
  byId("file").onchange = ({ target }) => {
    if (target.files.length) commands.run(openFile, target.files[0]);
    target.value = ""; // or the same file could not be opened twice
  };
  addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    if (document.body.dataset.view !== "elsewhere") commands.run(openFile, event.dataTransfer.files[0]);
  });
  byId("new-text").onclick = () => askForText(work);
  byId("back").onclick = () => {
    showView("review");
    byId("sheet").focus();
  };
}
