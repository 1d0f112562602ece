// This tab's copy of what is stored, and who is told when it changes.

import { read, result } from "./database.js";

export const current = {
  personId: null,
  people: [],
  kept: null, // the person's row in the packs store
  entries: [],
  sendingId: null,
  sessionUserId: undefined, // undefined until the server has said; null if nobody is logged in
  online: navigator.onLine,
  contactFailure: null, // {count, status} while something answers, but not with the session
  syncing: false,
  clockOffsetMs: 0,
  offlineReady: false,
  persistent: false,
  updateReady: false,
  storageError: "",
};

let chosenId = null; // ahead of current.personId while that person's pack is being read
const listeners = new Set();
const otherTabs = "BroadcastChannel" in globalThis ? new BroadcastChannel("slewlog-field") : null;
otherTabs?.addEventListener("message", () => load().catch(storageFailed));

export function subscribe(listener) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function update(changes) {
  if (Object.entries(changes).every(([name, value]) => current[name] === value)) return;
  Object.assign(current, changes);
  // Apart from the caller, so that a fault in a screen cannot stop the sending.
  for (const listener of listeners) queueMicrotask(listener);
}

export async function load(personId) {
  chosenId = personId ?? chosenId;
  const stored = await read(["people", "packs", "entries"], async (people, packs, entries) => {
    const everyone = await result(people.getAll());
    const person = everyone.find(({ id }) => id === chosenId);
    let kept = null;
    if (person?.packId) kept = person.packId === current.kept?.id ? current.kept : await result(packs.get(person.id));
    return { personId: person?.id ?? null, people: everyone, kept, entries: await result(entries.getAll()) };
  });
  update(stored);
}

// Call after a write. The write stands even if reading it back fails.
export async function changed(personId) {
  otherTabs?.postMessage("changed");
  await load(personId).catch(storageFailed);
}

export function storageFailed(error) {
  const storageError =
    error?.name === "QuotaExceededError"
      ? gettext("The tablet's storage is full. Free some space, then save again.")
      : interpolate(gettext("The tablet's storage cannot be used (%s). Reload the app."), [error?.name]);
  update({ storageError });
}

// For writes of the technician's own work, whose failure has to be seen.
export async function watched(writing) {
  try {
    const value = await writing;
    update({ storageError: "" });
    return value;
  } catch (error) {
    storageFailed(error);
    throw error;
  }
}

export function person() {
  const found = current.people.find(({ id }) => id === current.personId);
  if (!found) throw new Error(gettext("Log in first."));
  return found;
}
