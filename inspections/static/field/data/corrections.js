// Changes to finished records. One that the server may have is never changed: an amendment is queued behind it.

import { result, write } from "./database.js";
import { now } from "./clock.js";
import { newId } from "./ids.js";
import { asShown, change, mayHaveArrived } from "./outbox.js";
import { changed, current, person, watched } from "./state.js";

const AMENDABLE = ["measurement", "service", "condition_check", "finding", "meter_reading"];

// Gives "freely", "with_reason", or null. It takes an entry as it is stored.
function wayToCorrect(entry, all) {
  if (entry.madeBy.id !== current.personId || all.some((other) => other.amends?.id === entry.id)) return null;
  if (!mayHaveArrived(entry)) return entry.problems || AMENDABLE.includes(entry.kind) ? "freely" : null;
  if (!AMENDABLE.includes(entry.kind)) return null;
  return !entry.answer || now() < Date.parse(entry.answer.amend_until) ? "with_reason" : null;
}

export function howToCorrect(id) {
  const entry = current.entries.find((stored) => stored.id === id);
  return entry ? wayToCorrect(entry, current.entries) : null;
}

// Gives the id of the entry that now holds the payload, or null if the record has left and there is no reason.
export async function correct(id, payload, { reason = "", draftKey } = {}) {
  const maker = person().id;
  const outcome = await watched(
    write(["entries", "drafts"], async (entries, drafts) => {
      const all = await result(entries.getAll());
      const old = all.find((entry) => entry.id === id);
      const way = old && wayToCorrect(old, all);
      if (!way) return { refusal: gettext("This record can no longer be corrected here. Ask a planner to void it.") };
      if (way === "with_reason" && !reason.trim()) return { id: null };
      const { position, ...kept } = old;
      const at = now().toISOString();
      const entry = {
        ...kept,
        payload,
        answer: null,
        problems: null,
        failure: null,
        untried: true,
        acknowledged: false,
      };
      if (way === "freely") {
        const photos = old.photos.map((photo) => ({ ...photo, problems: null }));
        Object.assign(entry, { position, revision: old.revision + 1, photos });
      } else {
        const amends = { id, reason: reason.trim(), at };
        Object.assign(entry, { id: newId(), amends, madeAt: at, revision: 1, exportedRevision: null, photos: [] });
      }
      entries.put({ ...entry, shown: asShown(entry, all) });
      if (draftKey !== undefined) drafts.delete([maker, draftKey]);
      return { id: entry.id };
    }),
  );
  if (outcome.refusal) throw new Error(outcome.refusal);
  await changed();
  return outcome.id;
}

// The answer to the server's question about a bearing that the office has replaced.
export function chooseRing(id, bearingId) {
  return change(id, (entry, entries) => {
    if (!entry.rings) return;
    const payload = { ...entry.payload, bearing: bearingId };
    const chosen = { payload, bearing: bearingId, rings: null, ringChosen: true, revision: entry.revision + 1 };
    entries.put({ ...entry, ...chosen, problems: null, untried: true });
  });
}
