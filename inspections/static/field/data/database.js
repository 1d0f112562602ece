// IndexedDB behind promises. Every change is one transaction, flushed to disk before it counts.

const NAME = "slewlog-field";

// Step n takes the schema from version n to n + 1. Add steps; never change one that has been released.
const MIGRATIONS = [
  (database) => {
    database.createObjectStore("settings");
    database.createObjectStore("people", { keyPath: "id" });
    database.createObjectStore("packs", { keyPath: "person" });
    database.createObjectStore("drafts", { keyPath: ["person", "key"] }).createIndex("person", "person");
    database
      .createObjectStore("entries", { keyPath: "position", autoIncrement: true })
      .createIndex("id", "id", { unique: true });
    database.createObjectStore("photos");
  },
];

let connection = null;

export function result(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function open() {
  const request = indexedDB.open(NAME, MIGRATIONS.length);
  request.onupgradeneeded = ({ oldVersion }) => {
    for (const step of MIGRATIONS.slice(oldVersion)) step(request.result, request.transaction);
  };
  const database = await result(request);
  // Make way for a newer release in another tab.
  database.onversionchange = database.onclose = () => {
    database.close();
    connection = null;
  };
  return database;
}

async function begin(names, mode) {
  try {
    connection ??= open();
    return (await connection).transaction(names, mode, { durability: "strict" });
  } catch (error) {
    connection = null;
    throw error;
  }
}

async function transact(names, mode, work) {
  // Safari drops the connection of a page that has been in the background.
  const transaction = await begin(names, mode).catch(() => begin(names, mode));
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error ?? new DOMException("Not stored", "AbortError"));
  });
  const working = (async () => work(...names.map((name) => transaction.objectStore(name))))();
  working.catch(() => transaction.abort()).catch(() => {});
  return (await Promise.all([working, committed]))[0];
}

// `work` is given the named stores, and may await nothing but their requests.
export const read = (names, work) => transact(names, "readonly", work);
export const write = (names, work) => transact(names, "readwrite", work);

export const setting = (name) => read(["settings"], (settings) => result(settings.get(name)));
export const keepSetting = (name, value) => write(["settings"], (settings) => void settings.put(value, name));
