// What each gauge can read. It is asked once, when a reading is finer than the usual gauge gives, and then remembered.
import { loadDraft, saveDraft } from "../data.js";
import { ask } from "../ui/dialogs.js";
import { fill } from "../ui/dom.js";
import { quietly } from "./draft.js";

const KEY = "gauges";
// The usual one comes first.
const RESOLUTIONS = { mm: ["0.01", "0.001", "0.02", "0.05", "0.1"], in: ["0.001", "0.0005", "0.0001", "0.00005"] };

const decimals = (text) => (text.split(".")[1] ?? "").replace(/0+$/, "").length;

// `gaugeName` gives the name of the gauge in use, which may be empty.
export async function openGauge(gaugeName) {
  const known = (await loadDraft(KEY)) ?? {};
  const place = (unit) => `${unit} ${gaugeName().trim().toLowerCase()}`;
  const resolution = (unit) => known[place(unit)] ?? null;

  async function askResolution(unit) {
    const answer = await ask(
      gettext("What is the gauge's smallest step?"),
      gettext("It is printed on the gauge. This tablet remembers your answer."),
      RESOLUTIONS[unit].map((step) => [`${step} ${unit}`, step]),
    );
    if (!answer) return false;
    known[place(unit)] = answer;
    await quietly(saveDraft(KEY, known));
    return true;
  }

  // Resolves to whether the gauge can have shown this.
  async function canShow(text, unit) {
    if (decimals(text) <= decimals(resolution(unit) ?? RESOLUTIONS[unit][0])) return true;
    if (resolution(unit)) {
      const facts = { value: `${text} ${unit}`, step: `${resolution(unit)} ${unit}` };
      const isAnother = await ask(
        gettext("Too many decimals"),
        fill(gettext("You typed %(value)s, but the gauge reads in steps of %(step)s."), facts),
        [
          [gettext("Type it again"), false],
          [gettext("This gauge is finer"), true],
        ],
      );
      if (!isAnother) return false;
    }
    return (await askResolution(unit)) && canShow(text, unit);
  }

  return { resolution, askResolution, canShow };
}
