// All that the screens know of storage and network. See docs/field-app.md.

import { clockIsWrong } from "./data/clock.js";
import { setting } from "./data/database.js";
import { askForPersistence, install, secure } from "./data/installation.js";
import { chooseRing as choose, correct as change } from "./data/corrections.js";
import { request } from "./data/network.js";
import { add, shown, stateOf } from "./data/outbox.js";
import { leave } from "./data/session.js";
import { current, load, storageFailed, update } from "./data/state.js";
import { keepSyncing, sync } from "./data/sync.js";

export { now } from "./data/clock.js";
export { howToCorrect } from "./data/corrections.js";
export { deleteDraft, listDrafts, loadDraft, saveDraft } from "./data/drafts.js";
export { newId } from "./data/ids.js";
export { applyUpdate } from "./data/installation.js";
export { acknowledge, discard, dropRefusedPhotos } from "./data/outbox.js";
export { scalePhoto } from "./data/photos.js";
export { switchUser } from "./data/session.js";
export { subscribe } from "./data/state.js";
export { refreshPack, sync } from "./data/sync.js";
export { exportUnsent } from "./data/unsent_file.js";

let starting = null;

async function open() {
  try {
    update({ clockOffsetMs: (await setting("clockOffsetMs")) ?? 0 });
    await load(await setting("personId"));
  } catch (error) {
    storageFailed(error);
  }
  install();
  askForPersistence();
  keepSyncing();
}

// Resolves once the stored data is loaded; it does not wait for the network.
export const start = () => (starting ??= open());

function loggedIn() {
  const { sessionUserId, personId } = current;
  if (sessionUserId === undefined) return null;
  return sessionUserId !== null && (personId === null || personId === sessionUserId);
}

export function state() {
  const { people, online, syncing, clockOffsetMs, offlineReady, persistent, updateReady, storageError } = current;
  const user = people.find(({ id }) => id === current.personId) ?? null;
  const states = current.entries.map(stateOf);
  return {
    user,
    people,
    online,
    syncing,
    clockOffsetMs,
    secure,
    offlineReady,
    persistent,
    updateReady,
    storageError,
    pack: current.kept?.pack ?? null,
    former: current.kept?.former ?? null,
    packAt: user?.packAt ?? null,
    loggedIn: loggedIn(),
    unsent: states.filter((one) => one !== "sent").length,
    // A record that waits to be told its ring has nothing wrong with it.
    refused: current.entries.filter((entry) => stateOf(entry) === "refused" && !entry.rings).length,
    clockWrong: clockIsWrong(),
  };
}

let listed = {};

// Worked out once for each change, because a list of machines asks for every bearing.
export function entries() {
  const from = [current.entries, current.sendingId, current.kept, current.contactFailure];
  if (from.some((part, index) => part !== listed.from?.[index])) {
    listed = { from, entries: current.entries.map((entry) => shown(entry)) };
  }
  return [...listed.entries];
}

const thenSend = (outcome) => {
  sync();
  return outcome;
};
export const correct = (id, payload, options) => change(id, payload, options).then(thenSend);
export const chooseRing = (id, bearingId) => choose(id, bearingId).then(thenSend);

export const queue = (record, { draftKey } = {}) => add(record, draftKey).then(thenSend);

export async function officeTold(bearingId) {
  const { status, body } = await request(`/api/v1/field/told/?bearing=${encodeURIComponent(bearingId)}`);
  return status === 200 && body?.office_told === true;
}

export async function signOut() {
  await leave();
  await sync();
}
