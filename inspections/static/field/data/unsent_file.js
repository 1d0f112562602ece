import { envelope, markExported, photoBlob, stateOf } from "./outbox.js";
import { current, load } from "./state.js";

// Within what the planner's page takes in one file.
const MOST_RECORDS = 500;
const MOST_BYTES = 45_000_000;

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

// Everybody's unsent records, as files for a planner to take in. They stay queued: their ids prevent doubles.
export async function exportUnsent() {
  await load();
  const unsent = current.entries.filter((entry) => stateOf(entry) !== "sent");
  const files = [[]];
  for (const entry of unsent) {
    const photos = [];
    for (const { id, kind } of entry.photos) {
      const blob = await photoBlob(id);
      if (blob) photos.push({ id, kind, base64: await base64(blob) });
    }
    const record = new Blob([JSON.stringify({ ...envelope(entry), photos })]);
    const last = files.at(-1);
    const full = last.length === MOST_RECORDS || (last.length && new Blob([...last, record]).size > MOST_BYTES);
    if (full) files.push([record]);
    else last.push(record);
  }
  // A full tablet must still give up its records.
  for (const entry of unsent) await markExported(entry).catch(() => {});
  return files.map((records) => {
    const listed = records.flatMap((record) => [",", record]).slice(1);
    return new Blob(['{"format":1,"records":[', ...listed, "]}"], { type: "application/json" });
  });
}
