import { read, result, write } from "./database.js";
import { now } from "./clock.js";
import { person, watched } from "./state.js";

export async function saveDraft(key, value) {
  const draft = { person: person().id, key, value, savedAt: now().toISOString() };
  await watched(write(["drafts"], (drafts) => void drafts.put(draft)));
}

export async function loadDraft(key) {
  const place = [person().id, key];
  return (await read(["drafts"], (drafts) => result(drafts.get(place))))?.value;
}

export async function deleteDraft(key) {
  const place = [person().id, key];
  await write(["drafts"], (drafts) => void drafts.delete(place));
}

// Gives [{key, value, savedAt}].
export async function listDrafts() {
  const { id } = person();
  const found = await read(["drafts"], (drafts) => result(drafts.index("person").getAll(id)));
  return found.map(({ key, value, savedAt }) => ({ key, value, savedAt }));
}
