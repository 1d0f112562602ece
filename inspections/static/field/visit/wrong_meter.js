// A mistyped meter reading is also on every record of its visit, so they are all put right together.
import { correct, entries, howToCorrect, loadDraft } from "../data.js";
import { saveVisit, visitKey } from "./visit.js";

// The person's own records that give these hours, if they can all still be corrected.
export function carriersOf(machine, hours) {
  const found = entries().filter(
    (entry) =>
      entry.machine === machine.id &&
      entry.payload.hours != null &&
      Number(entry.payload.hours) === Number(hours) &&
      !entry.superseded,
  );
  // The same figure on an earlier visit may have been true.
  const latest = found.filter((entry) => entry.visit === found.at(-1).visit);
  return latest.every((entry) => howToCorrect(entry.id)) ? latest : [];
}

export async function correctHours(carriers, hours) {
  const reason = gettext("The hour meter was mistyped.");
  for (const { id, payload } of carriers) await correct(id, { ...payload, hours }, { reason });
}

// The rest of an open visit must not carry the wrong figure on.
export async function correctVisitHours(entry, hours) {
  const visit = await loadDraft(visitKey(entry.machine));
  if (visit?.id === entry.visit && visit.hours === entry.payload.hours) await saveVisit({ ...visit, hours });
}
