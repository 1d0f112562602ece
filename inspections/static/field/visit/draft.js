// A record in the making. Every edit is stored, and its id is fixed from the start, so saving twice stores one.
import { deleteDraft, loadDraft, newId, now, queue, saveDraft } from "../data.js";
import { ask, tell } from "../ui/dialogs.js";
import { button, go } from "../ui/dom.js";
import { photoField } from "../ui/fields.js";
import { timeText } from "../ui/words.js";
import { keepPointPhoto } from "./point_photos.js";
import { machineById, placeOf } from "./standing.js";
import { openVisit, saveVisit } from "./visit.js";

const HOUR_MS = 3_600_000;

export function notSaved(error) {
  const advice = gettext("The tablet could not store this. Keep this screen open, free some space and try again.");
  return tell(gettext("Not saved"), `${advice} (${error.message})`);
}

// The bar says so when storage fails; a dialog on each keystroke would stop the work.
export const quietly = (storing) => storing.catch((error) => console.warn(error));

async function whenDone(values) {
  if (!values.editedAt || now() - new Date(values.editedAt) < HOUR_MS) return now().toISOString();
  return ask(gettext("When was this done?"), gettext("This draft was begun earlier."), [
    [timeText(values.editedAt, machineById(values.machine)), values.editedAt],
    [gettext("Just now"), now().toISOString()],
  ]);
}

export async function openDraft(bearing, name, title, blank) {
  const key = `${name}:${bearing.id}`;
  const visit = await openVisit(bearing.machine);
  const label = `${placeOf(bearing)} · ${title}`;
  const about = { id: newId(), route: location.hash, label, machine: bearing.machine, photos: [], note: "" };
  const values = (await loadDraft(key)) ?? { ...about, ...blank };
  const back = machineById(bearing.machine) ? `#/machine/${bearing.machine}` : "#/";
  let closed = false;

  function changed() {
    values.editedAt ??= now().toISOString();
    values.visit ??= { id: visit.id, hours: visit.hours };
    if (!closed) quietly(saveDraft(key, values));
  }
  const photos = photoField(values, changed);

  // `payloadAt` is given the time and the meter's hours: those of its own visit, for a draft saved as done back then.
  async function save(kind, payloadAt) {
    if (closed) return;
    closed = true;
    try {
      await photos.ready();
      // The server takes work on a machine that has moved away only if it is dated before the move.
      const at = (!machineById(bearing.machine) && values.editedAt) || (await whenDone(values));
      if (!at) return void (closed = false);
      const during = at === values.editedAt && values.visit.id !== visit.id ? values.visit : visit;
      const payload = { bearing: bearing.id, ...payloadAt(at, during.hours) };
      const attached = values.photos.map((blob) => ({ blob, kind: "photo" }));
      if (values.pointPhoto) attached.push({ blob: values.pointPhoto, kind: "point_one" });
      const entry = { id: values.id, kind, payload, visit: during.id, label, photos: attached };
      await queue({ ...entry, machine: bearing.machine, bearing: bearing.id }, { draftKey: key });
      if (values.pointPhoto) await quietly(keepPointPhoto(values.id, values.pointPhoto));
      if (during === visit && payload.hours != null) await quietly(saveVisit({ ...visit, meterKept: true }));
      go(`#/saved/${values.id}`, { replace: true });
    } catch (error) {
      closed = false;
      await notSaved(error);
    }
  }

  async function discard() {
    if (!(await confirmDiscard(label))) return;
    closed = true;
    await deleteDraft(key);
    go(back, { replace: true });
  }

  return {
    values,
    changed,
    save,
    back,
    photos: photos.node,
    waitFor: photos.waitFor,
    discard: button(gettext("Discard draft"), discard, "quiet"),
  };
}

export const confirmDiscard = (label) =>
  ask(gettext("Discard this draft?"), label, [
    [gettext("Keep it"), false],
    [gettext("Discard"), true],
  ]);
