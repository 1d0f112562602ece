// The photos of where point 1 is. Each is fetched once, and kept for its person under the id of its record.
import { entries, state } from "../data.js";

const PREFIX = "slewlog-points-";
const TIMEOUT_MS = 60_000;

const address = (record) => `${location.origin}/field/point-photos/${record}`;
// With plain HTTP there is no cache, and a photo shows only while there is a signal.
const shelf = () => globalThis.caches?.open(PREFIX + state().user.id);

async function download({ photo }) {
  const response = await fetch(`/api/v1/photos/${photo}/thumbnail/`, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  return response.ok && response.headers.get("Content-Type") === "image/jpeg" ? response : null;
}

export async function keepPointPhoto(record, blob) {
  await (await shelf())?.put(address(record), new Response(blob));
}

// One taken on this tablet counts until the download has caught up with it.
export async function pointPhoto(bearing) {
  const kept = await shelf();
  const own = entries().filter((entry) => entry.bearing === bearing.id && (!entry.inPack || entry.state !== "sent"));
  for (const record of [...own.map(({ id }) => id).reverse(), bearing.point_photo?.record].filter(Boolean)) {
    const found = await kept?.match(address(record));
    if (found) return found.blob();
  }
  return bearing.point_photo ? (await download(bearing.point_photo))?.blob() : null;
}

async function stock({ pack, people }) {
  const names = people.map(({ id }) => PREFIX + id);
  for (const name of await caches.keys())
    if (name.startsWith(PREFIX) && !names.includes(name)) await caches.delete(name);
  if (!pack) return;
  const kept = await caches.open(PREFIX + pack.user.id);
  const wanted = pack.bearings.map((bearing) => bearing.point_photo).filter(Boolean);
  const held = new Set((await kept.keys()).map(({ url }) => url));
  const needed = new Set([...wanted.map(({ record }) => record), ...entries().map(({ id }) => id)].map(address));
  for (const url of held) if (!needed.has(url)) await kept.delete(url);
  for (const photo of wanted.filter(({ record }) => !held.has(address(record)))) {
    const response = await download(photo);
    if (response) await kept.put(address(photo.record), response);
  }
}

let stockedFor;
let stocking = Promise.resolve();

// Does its work once for each download, and again when the signal comes back.
export function stockPointPhotos() {
  const { user, packAt, online, people } = state();
  const occasion = `${user?.id} ${packAt} ${online} ${people.length}`;
  if (!globalThis.caches || occasion === stockedFor) return stocking;
  stockedFor = occasion;
  stocking = stocking.then(() => stock(state())).catch(console.warn);
  return stocking;
}
