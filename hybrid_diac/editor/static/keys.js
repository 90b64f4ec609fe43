// Turns keys and buttons into commands.

import { byId } from "./dom.js";

const COMMANDS = {
  n: ["next"], N: ["previous"],
  ArrowLeft: ["step", 1], ArrowRight: ["step", -1],
  ArrowDown: ["cycle", 1], ArrowUp: ["cycle", -1],
  Enter: ["accept"], Escape: ["cancel"],
  e: ["type"], l: ["always"], x: ["release"], z: ["undo"],
};
const TYPING_KEYS = [" ", "Backspace", "Delete", "Home", "End"];

/** The key's Latin name, in upper case with Shift. On an Arabic layout its position gives it. */
function latinKey({ key, code, shiftKey }) {
  const isLatinLayout = /^[ -~]+$/.test(key);
  const letter = isLatinLayout ? key.match(/^[a-z]$/i)?.[0] : code.match(/^Key(.)/)?.[1];
  if (letter) return shiftKey ? letter.toUpperCase() : letter.toLowerCase();
  return code.match(/^Digit(.)/)?.[1] ?? key;
}

/** Whether the control that has the focus has its own use for this key. */
function isTaken({ target, key }) {
  if (target.matches("select") || target.closest("dialog")) return true;
  if (target.matches("input")) return /^(Arrow|Home|End)/.test(key);
  return target.matches("button") && (key === "Enter" || key === " ");
}

export function bindKeys(commands, typing) {
  // Which mode a key belongs to is known only when its turn comes.
  function dispatch(key, character) {
    if (commands.isTyping && key !== "Enter" && key !== "Escape") return typing.press(key, character);
    if (/^[1-9]$/.test(key)) return commands.choose(key - 1);
    if (key === "?" || character === "\u061f") return byId("keys").showModal();
    const [name, ...values] = COMMANDS[key] ?? [];
    return name && commands[name](...values);
  }

  addEventListener("keydown", (event) => {
    if (document.body.dataset.view !== "review" || event.altKey || isTaken(event)) return;
    const key = latinKey(event);
    if ((event.ctrlKey || event.metaKey) && key !== "z") return;
    if (key in COMMANDS || (commands.isTyping && TYPING_KEYS.includes(key))) event.preventDefault();
    if (event.repeat && key === "Enter") return; // or a held key would accept words unseen
    commands.run(dispatch, key, event.key);
  });

  for (const button of document.querySelectorAll("[data-command]")) {
    button.onclick = () => commands.run(button.dataset.command);
  }
  // After a click, Enter must accept a reading, and not press the same button again.
  addEventListener("click", ({ detail, target }) => {
    if (detail && target.closest("button") && !byId("keys").open) byId("sheet").focus();
  });
  byId("show-keys").onclick = () => byId("keys").showModal();
  byId("close-keys").onclick = () => byId("keys").close();
}
