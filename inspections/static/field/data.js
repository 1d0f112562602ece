// All that the screens know of storage and network. See docs/field-app.md.

import { clockIsWrong } from "./data/clock.js";
import { setting } from "./data/database.js";
import { askForPersistence, install, secure } from "./data/installation.js";
import { request } from "./data/network.js";
import { add, shown, stateOf } from "./data/outbox.js";
import { leave } from "./data/session.js";
import { current, load, storageFailed, update } from "./data/state.js";
import { keepSyncing, sync } from "./data/sync.js";

export { now } from "./data/clock.js";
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
    packAt: user?.packAt ?? null,
    loggedIn: loggedIn(),
    unsent: states.filter((one) => one !== "sent").length,
    refused: states.filter((one) => one === "refused").length,
    clockWrong: clockIsWrong(),
  };
}

export const entries = () => current.entries.map(shown);

export async function queue(record, { draftKey } = {}) {
  const entry = await add(record, draftKey);
  sync();
  return entry;
}

export async function officeTold(bearingId) {
  const { status, body } = await request(`/api/v1/field/told/?bearing=${encodeURIComponent(bearingId)}`);
  return status === 200 && body?.office_told === true;
}

export async function signOut() {
  await leave();
  await sync();
}
