// Wires the page together, and brings back the saved work.

import { Commands } from "./commands.js";
import { byId, showView } from "./dom.js";
import { askForText, bindInput } from "./input.js";
import { bindKeys } from "./keys.js";
import { setUpLanguage, translatePage } from "./language.js";
import { Lexicon } from "./lexicon.js";
import { Meter } from "./meter.js";
import { report } from "./notice.js";
import { Offers } from "./offers.js";
import { bindOutput } from "./output.js";
import { Reader } from "./reader.js";
import { getSetup } from "./server.js";
import { Sheet } from "./sheet.js";
import { openStore } from "./store.js";
import { Typing } from "./typing.js";
import { Work } from "./work.js";

// Lines break otherwise once the font arrives, which would move the selected word out of view.
const [setup] = await Promise.all([getSetup(), document.fonts.load("1em Text").catch(() => {})]);
setUpLanguage(setup);

const work = new Work();
const sheet = new Sheet(work);
const reader = new Reader(work, () => sheet.firstInSight());
const meter = new Meter(work, (threshold) => sheet.shadeBelow(threshold));
const typing = new Typing();
const offers = new Offers(work);
const lexicon = new Lexicon(work, setup);
const commands = new Commands({ work, reader, sheet, meter, offers, typing, lexicon });

bindKeys(commands, typing);
bindInput(work, setup, commands);
bindOutput(work, setup, reader, commands);
byId("continue-here").onclick = () => location.reload();
translatePage();

work.addEventListener("opened", () => {
  showView("review");
  byId("name").textContent = work.state.name;
  sheet.open();
  byId("sheet").focus();
  // Readings that another model or lexicon gave are read again; the reviewer's choices stay.
  work.adopt(setup.signature, () => true);
  commands.select(work.state.place);
  reader.readAll().catch(report);
});

const saved = await openStore(() => {
  reader.stop();
  showView("elsewhere");
});
if (saved) work.resume(saved);
else askForText(work);
