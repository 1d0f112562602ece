// Keeps the app's own files, a whole release at a time. It never touches the API or the stored records.

const RELEASE = JSON.parse("{{ release|escapejs }}");
const PREFIX = "slewlog-field-";
const CACHE = PREFIX + RELEASE.version;

async function keepRelease() {
  // The digests keep out files of another release, should the server be upgraded halfway through.
  const requests = Object.entries(RELEASE.files).map(
    ([address, integrity]) => new Request(address, { cache: "reload", redirect: "error", integrity }),
  );
  await (await caches.open(CACHE)).addAll(requests);
}

async function dropOtherReleases() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await clients.claim();
}

addEventListener("install", (event) => event.waitUntil(keepRelease()));
addEventListener("activate", (event) => event.waitUntil(dropOtherReleases()));
addEventListener("message", (event) => event.data === "activate" && skipWaiting());

addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (event.request.method !== "GET" || origin !== location.origin || !(pathname in RELEASE.files)) return;
  const kept = caches.match(pathname, { cacheName: CACHE, ignoreVary: true });
  event.respondWith(kept.then((response) => response ?? fetch(event.request)));
});
