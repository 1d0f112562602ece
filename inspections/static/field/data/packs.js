// Each person's copy of the fleet.

import { result, write } from "./database.js";
import { now } from "./clock.js";
import { keepingFormer } from "./former.js";
import { newId } from "./ids.js";
import { request } from "./network.js";
import { forgetOldSent } from "./outbox.js";
import { changed, current, update } from "./state.js";

const FRESH_MS = 10 * 60_000;
const TIMEOUT_MS = 180_000;

function isWhole(pack) {
  return (
    pack?.format === 1 &&
    Boolean(pack.user?.id && pack.words) &&
    [pack.sites, pack.machines, pack.bearings].every(Array.isArray)
  );
}

export function packIsStale(personId) {
  const packAt = current.people.find(({ id }) => id === personId)?.packAt;
  return !packAt || Math.abs(now() - packAt) > FRESH_MS;
}

export async function downloadPack({ user, login }) {
  // Only what was acknowledged before we asked is sure to be in the reply.
  const holds = current.entries.filter((entry) => entry.answer).map((entry) => entry.id);
  const { status, body: pack } = await request("/api/v1/field/pack/", { timeoutMs: TIMEOUT_MS });
  if (status === 401) update({ sessionUserId: null });
  if (status !== 200 || !isWhole(pack) || pack.user.id !== user) return false;
  await write(["settings", "people", "packs", "drafts"], async (settings, people, packs, drafts) => {
    if ((await result(settings.get("leaving"))) === login) return;
    const id = newId();
    const [kept, begun] = [await result(packs.get(user)), await result(drafts.index("person").getAll(user))];
    packs.put({ person: user, id, holds, ...keepingFormer(pack, kept, begun) });
    people.put({ ...pack.user, packId: id, packAt: now().getTime() });
  });
  await forgetOldSent(user, holds);
  await changed();
  return true;
}
