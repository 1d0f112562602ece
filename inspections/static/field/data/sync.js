// When and in what order things are sent. Sending twice is harmless: the server knows each id.

import { outcomeOf, request } from "./network.js";
import { envelope, handOver, isWaiting, noteFailure, photoBlob, settle } from "./outbox.js";
import { downloadPack, packIsStale } from "./packs.js";
import { askSession, endSession, followLogIn, hasLeft } from "./session.js";
import { current, load, storageFailed, update } from "./state.js";

const FIRST_RETRY_MS = 2000;
const IDLE_MS = 60_000;
const SLOWEST_BYTES_PER_MS = 4;

let running = null;
let next = null;
let timer = null;
let failures = 0;
let opening = true;
let packWanted = true;

// Records go before any photo, so that a stop never waits behind an upload.
function nextPart(personId, tried) {
  const own = current.entries.filter((entry) => entry.madeBy.id === personId);
  const due = (part) => isWaiting(part) && !tried.has(part.id);
  const originalWaits = (entry) => own.some((other) => other.id === entry.amends?.id && isWaiting(other));
  const record = own.find((entry) => due(entry) && !originalWaits(entry));
  if (record) return { entry: record };
  const entry = own.find((one) => one.answer && one.photos.some(due));
  return entry && { entry, photo: entry.photos.find(due) };
}

async function post(entry, photo) {
  if (!photo)
    return request("/api/v1/field/records/", { json: { ...envelope(entry), can_ask_ring: !entry.ringChosen } });
  const blob = await photoBlob(photo.id);
  if (!blob) return { status: 0, body: null }; // another tab has just sent it
  const form = new FormData();
  const fields = { id: photo.id, record: entry.id, kind: photo.kind, made_by: entry.madeBy.id };
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  form.set("file", blob, photo.id);
  const upload = { form, timeoutMs: 30_000 + blob.size / SLOWEST_BYTES_PER_MS };
  const reply = entry.answer.moved ? null : await request("/api/v1/photos/", upload);
  // The machine may also have moved to another site since its record arrived.
  return reply && !(reply.status === 404 && reply.body) ? reply : request("/api/v1/field/photos/", upload);
}

// Tries each waiting part once. True if none is left to try again.
async function sendAll(personId) {
  const tried = new Set();
  let complete = true;
  for (let part; (part = nextPart(personId, tried)); ) {
    const { photo } = part;
    const { id } = photo ?? part.entry;
    tried.add(id);
    const entry = part.entry.untried ? await handOver(id) : part.entry;
    if (!entry) continue;
    update({ sendingId: entry.id });
    const reply = await post(entry, photo);
    const outcome = outcomeOf(reply, id);
    if (outcome) {
      await settle(entry, photo?.id, outcome);
      packWanted ||= Boolean(outcome.answer && !photo);
      continue;
    }
    complete = false;
    await noteFailure(entry.id, photo?.id, reply.status);
    if (reply.status === 401) update({ sessionUserId: null });
    if (reply.status === 401 || reply.status === 429) break;
    // If the server is there and knows us, the trouble is with this part alone.
    if ((await askSession())?.user !== personId) break;
  }
  update({ sendingId: null });
  return complete;
}

async function round() {
  const justOpened = opening;
  opening = false;
  await load();
  const session = await askSession();
  if (!session) return false;
  if (session.user === null) return true;
  if (await hasLeft(session)) {
    await sendAll(session.user);
    return endSession();
  }
  await followLogIn(session, justOpened);
  const sent = await sendAll(session.user);
  if (!current.online || current.sessionUserId !== session.user) return false;
  if (packWanted || packIsStale(session.user)) {
    packWanted = false;
    if (!(await downloadPack(session))) packWanted = true;
    else if (!(await hasLeft(session))) await followLogIn(session, justOpened);
  }
  return sent && !packWanted;
}

async function run() {
  clearTimeout(timer);
  update({ syncing: true });
  const complete = await round().catch(storageFailed);
  failures = complete ? 0 : failures + 1;
  timer = setTimeout(again, complete ? IDLE_MS : Math.min(IDLE_MS, FIRST_RETRY_MS * 2 ** (failures - 1)));
  running = null;
  update({ syncing: next !== null, sendingId: null });
}

function again() {
  if (!running) return (running = run());
  return (next ??= running.then(() => {
    next = null;
    return again();
  }));
}

// Resolves after a whole round that began after the call. Never rejects.
export function sync() {
  failures = 0;
  return again();
}

export function refreshPack() {
  packWanted = true;
  return sync();
}

export function keepSyncing() {
  addEventListener("online", sync);
  addEventListener("offline", () => update({ online: false }));
  document.addEventListener("visibilitychange", () => document.hidden || sync());
  sync();
}
