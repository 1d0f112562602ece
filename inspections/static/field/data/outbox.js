// Finished records. An entry, and each of its photos, is waiting until it has an `answer` or `problems`.

import { isWorse } from "../condition.js";
import { read, result, write } from "./database.js";
import { now } from "./clock.js";
import { newId } from "./ids.js";
import { changed, current, person, watched } from "./state.js";

const KEEP_SENT_MS = 3 * 24 * 3600_000;

export const isWaiting = (part) => !part.answer && !part.problems;

export function stateOf(entry) {
  if (entry.problems) return "refused";
  if ([entry, ...entry.photos].some(isWaiting)) return "waiting";
  return entry.photos.some((photo) => photo.problems) ? "refused" : "sent";
}

export function shown(entry) {
  const { id, kind, payload, visit, label, machine, bearing, madeBy, madeAt, answer, photos } = entry;
  const state = stateOf(entry);
  const aboutPhotos = photos.flatMap((photo) => Object.values(photo.problems ?? {}).flat());
  return {
    id,
    kind,
    payload,
    visit,
    label,
    machine,
    bearing,
    madeBy,
    madeAt,
    answer,
    shown: entry.shown,
    worseUnread: !entry.acknowledged && isWorse(answer?.condition, entry.shown?.condition),
    photoCount: photos.length,
    state: state === "waiting" && id === current.sendingId ? "sending" : state,
    problems: entry.problems ?? (aboutPhotos.length ? { photos: aboutPhotos } : {}),
    inPack: current.kept?.holds.includes(id) ?? false,
  };
}

export function envelope({ id, kind, madeBy, visit, payload }) {
  return { format: 1, id, kind, made_by: madeBy.id, visit, sent_at: new Date().toISOString(), payload };
}

// A second tap on Save differs from the first only in its time.
function sameRecord(one, other) {
  const text = ({ payload }) => JSON.stringify(payload, (name, value) => (name.endsWith("_at") ? undefined : value));
  return one.madeBy.id === other.madeBy.id && text(one) === text(other);
}

function corrected(old, fresh) {
  const kept = fresh.photos.length
    ? old.photos.filter((photo) => photo.answer)
    : old.photos.map((photo) => ({ ...photo, problems: null }));
  const photos = [...kept, ...fresh.photos];
  if (old.answer) return { ...old, photos };
  return { ...fresh, position: old.position, madeAt: old.madeAt, revision: old.revision + 1, photos };
}

function objection(old, fresh) {
  if (old.madeBy.id !== fresh.madeBy.id) return gettext("Only the person who made a record can correct it.");
  if (old.answer && !sameRecord(old, fresh)) return gettext("The office has this record. Only its photos can change.");
  return null;
}

export async function add(record, draftKey) {
  const { id, name } = person();
  const { kind, payload, visit = null, label = "", machine = null, bearing = null } = record;
  // Bytes, because a Blob may only point at a camera file that is later deleted.
  const files = await Promise.all(
    (record.photos ?? []).map(async ({ blob, kind = "photo" }) => ({
      id: newId(),
      kind,
      type: blob.type,
      bytes: await blob.arrayBuffer(),
    })),
  );
  const fresh = {
    id: record.id ?? newId(),
    kind,
    payload: JSON.parse(JSON.stringify(payload)),
    visit,
    label,
    machine,
    bearing,
    madeBy: { id, name },
    madeAt: now().toISOString(),
    revision: 1,
    answer: null,
    problems: null,
    photos: files.map((file) => ({ id: file.id, kind: file.kind, answer: null, problems: null })),
  };
  const outcome = await watched(
    write(["entries", "photos", "drafts"], async (entries, photos, drafts) => {
      const old = await result(entries.index("id").get(fresh.id));
      const correcting = old && stateOf(old) === "refused";
      if (correcting && objection(old, fresh)) return { refusal: objection(old, fresh) };
      if (draftKey !== undefined) drafts.delete([id, draftKey]);
      if (old && !correcting && sameRecord(old, fresh)) return { entry: old };
      // Other values under a used id come from a second tab on the same draft: keep both.
      const entry = correcting ? corrected(old, fresh) : { ...fresh, id: old ? newId() : fresh.id };
      if (correcting && files.length) for (const photo of old.photos) photos.delete(photo.id);
      for (const { id, type, bytes } of files) photos.put({ type, bytes }, id);
      entries.put(entry);
      return { entry };
    }),
  );
  if (outcome.refusal) throw new Error(outcome.refusal);
  await changed();
  return shown(outcome.entry);
}

async function change(id, work) {
  await write(["entries", "photos"], async (entries, photos) => {
    const entry = await result(entries.index("id").get(id));
    if (entry) work(entry, entries, photos);
  });
  await changed();
}

// Store what the server said to `sent`, or to one of its photos: {answer} or {problems}.
export function settle(sent, photoId, { answer = null, problems = null }) {
  return change(sent.id, (entry, entries, photos) => {
    const part = photoId ? entry.photos.find(({ id }) => id === photoId) : entry;
    // Another tab may have heard first, or have corrected the entry meanwhile.
    if (!part || part.answer || (!photoId && entry.revision !== sent.revision)) return;
    Object.assign(part, { answer, problems });
    entries.put({ ...entry, settledAt: now().getTime() });
    if (photoId && answer) photos.delete(photoId);
  });
}

export const acknowledge = (id) => change(id, (entry, entries) => entries.put({ ...entry, acknowledged: true }));

export function dropRefusedPhotos(id) {
  return change(id, (entry, entries, photos) => {
    for (const photo of entry.photos) if (photo.problems) photos.delete(photo.id);
    entries.put({ ...entry, photos: entry.photos.filter((photo) => !photo.problems) });
  });
}

export async function discard(id) {
  let allowed = true;
  await change(id, (entry, entries, photos) => {
    allowed = stateOf(entry) === "refused" && entry.exportedRevision === entry.revision;
    if (!allowed) return;
    for (const photo of entry.photos) photos.delete(photo.id);
    entries.delete(entry.position);
  });
  if (!allowed) throw new Error(gettext("Only a refused record that has been saved to a file can be removed."));
}

export function markExported({ id, revision }) {
  return change(id, (entry, entries) => entries.put({ ...entry, exportedRevision: revision }));
}

export async function photoBlob(id) {
  const file = await read(["photos"], (photos) => result(photos.get(id)));
  return file && new Blob([file.bytes], { type: file.type });
}

// Until its maker's pack holds it, a sent record still counts towards the verdict on the tablet.
export function forgetOldSent(personId, held) {
  const old = current.entries.filter(
    (entry) =>
      stateOf(entry) === "sent" &&
      entry.madeBy.id === personId &&
      held.includes(entry.id) &&
      now() - entry.settledAt > KEEP_SENT_MS,
  );
  return write(["entries"], (entries) => old.forEach((entry) => entries.delete(entry.position)));
}
