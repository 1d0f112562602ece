// Finished records. An entry, and each of its photos, is waiting until it has an `answer` or `problems`.

import { conditionFromEntries, isWorse, mustStop } from "../condition.js";
import { read, result, write } from "./database.js";
import { now } from "./clock.js";
import { failureText } from "./failures.js";
import { withFormer } from "./former.js";
import { newId } from "./ids.js";
import { changed, current, person, watched } from "./state.js";

const KEEP_SENT_MS = 3 * 24 * 3600_000;

export const isWaiting = (part) => !part.answer && !part.problems;

export function stateOf(entry) {
  if (entry.problems) return "refused";
  if ([entry, ...entry.photos].some(isWaiting)) return "waiting";
  return entry.photos.some((photo) => photo.problems) ? "refused" : "sent";
}

// A reply can be lost, so a record that has been posted or saved to a file may be on the server.
export const mayHaveArrived = (entry) => Boolean(entry.answer) || !(entry.untried || entry.problems);

// The tablet's later work on the bearing may clear what the server found, so the last answer speaks for it.
function isWorseUnread(entry, all) {
  const condition = entry.answer?.condition;
  if (entry.acknowledged || !isWorse(condition, entry.shown?.condition)) return false;
  const later = all.filter((other) => other.bearing === entry.bearing && other.position > entry.position);
  return !later.some((other) => other.answer || (isWaiting(other) && !mustStop(condition)));
}

export function shown(entry, all = current.entries) {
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
    worseUnread: isWorseUnread(entry, all),
    amends: entry.amends,
    superseded: all.some((other) => other.amends?.id === id && !other.problems),
    disputes: entry.disputes,
    rings: entry.rings,
    failure: failureText(entry, current.contactFailure),
    photoCount: photos.length,
    state: state === "waiting" && id === current.sendingId ? "sending" : state,
    problems: entry.problems ?? (aboutPhotos.length ? { photos: aboutPhotos } : {}),
    inPack: current.kept?.holds.includes(id) ?? false,
  };
}

// What the tablet says of the bearing with this entry. It is kept, because whoever holds the tablet may have no pack.
export function asShown(entry, stored) {
  const pack = current.kept && withFormer(current.kept);
  const bearing = pack?.bearings.find(({ id }) => id === entry.payload.bearing);
  if (!bearing) return entry.shown ?? null;
  const judged = (all) =>
    conditionFromEntries(
      pack,
      bearing,
      all.map((other) => shown(other, all)),
      now(),
    );
  const others = stored.filter(({ id }) => id !== entry.id);
  const stopsIn = (all) => judged(all).causes.filter(({ condition }) => mustStop(condition)).length;
  const addsStop = (all) => stopsIn([...all, entry]) > stopsIn(all);
  // Another unsent record with the same stop may yet be corrected, so this one has to speak for itself.
  const stops = addsStop(others) || addsStop(others.filter(({ answer }) => answer));
  const machine = pack.machines.find(({ id }) => id === bearing.machine);
  const { name, phone } = pack.sites.find(({ id }) => id === machine.site);
  return { condition: judged([...others, entry]).condition, stops, site: name, phone };
}

export function envelope({ id, kind, madeBy, visit, payload, amends, disputes }) {
  const sent = { format: 1, id, kind, made_by: madeBy.id, visit, sent_at: new Date().toISOString(), payload };
  return { ...sent, amends, disputes };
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
  return {
    ...fresh,
    amends: old.amends,
    position: old.position,
    madeAt: old.madeAt,
    revision: old.revision + 1,
    photos,
  };
}

function objection(old, fresh) {
  if (old.madeBy.id !== fresh.madeBy.id) return gettext("Only the person who made a record can correct it.");
  if (old.answer && !sameRecord(old, fresh)) return gettext("The office has this record. Only its photos can change.");
  return null;
}

export async function add(record, draftKey) {
  const { id, name } = person();
  const { kind, payload, visit = null, label = "", machine = null, bearing = null, disputes } = record;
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
    untried: true,
    disputes,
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
      if (!entry.answer) entry.shown = asShown(entry, current.entries);
      entries.put(entry);
      return { entry };
    }),
  );
  if (outcome.refusal) throw new Error(outcome.refusal);
  await changed();
  return shown(outcome.entry);
}

export async function change(id, work) {
  await write(["entries", "photos"], async (entries, photos) => {
    const entry = await result(entries.index("id").get(id));
    if (entry) await work(entry, entries, photos);
  });
  await changed();
}

// Gives the entry as it is now. From here on it is amended rather than changed.
export async function handOver(id) {
  let handed;
  await change(id, (entry, entries) => {
    handed = entry;
    entries.put({ ...entry, untried: false });
  });
  return handed;
}

export function noteFailure(id, photoId, status) {
  return change(id, (entry, entries) => {
    const part = entry.photos.find((photo) => photo.id === photoId) ?? entry;
    part.failure = { count: (part.failure?.count ?? 0) + 1, status };
    entries.put(entry);
  });
}

// Store what the server said to `sent`, or to one of its photos: {answer}, or {problems} and perhaps {rings}.
export function settle(sent, photoId, { answer = null, problems = null, rings = null }) {
  return change(sent.id, async (entry, entries, photos) => {
    const part = photoId ? entry.photos.find(({ id }) => id === photoId) : entry;
    // Another tab may have heard first, or have corrected the entry meanwhile.
    if (!part || part.answer || (!photoId && entry.revision !== sent.revision)) return;
    const amendment =
      problems && !photoId && (await result(entries.getAll())).find(({ amends }) => amends?.id === entry.id);
    if (amendment) {
      // The server has nothing to void, so the amendment is sent in the refused record's place.
      entries.delete(entry.position);
      return void entries.put({ ...amendment, amends: entry.amends, photos: entry.photos });
    }
    Object.assign(part, { answer, problems, rings });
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
  return change(id, (entry, entries) => entries.put({ ...entry, exportedRevision: revision, untried: false }));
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
