import { envelope, markExported, photoBlob, stateOf } from "./outbox.js";
import { current, load } from "./state.js";

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

// Everybody's unsent records, for a planner to take in. They stay queued: their ids prevent doubles.
export async function exportUnsent() {
  await load();
  const unsent = current.entries.filter((entry) => stateOf(entry) !== "sent");
  const parts = [];
  for (const entry of unsent) {
    const photos = [];
    for (const { id, kind } of entry.photos) {
      const blob = await photoBlob(id);
      if (blob) photos.push({ id, kind, base64: await base64(blob) });
    }
    parts.push(new Blob([parts.length ? "," : "", JSON.stringify({ ...envelope(entry), photos })]));
  }
  // A full tablet must still give up its records.
  for (const entry of unsent) if (stateOf(entry) === "refused") await markExported(entry).catch(() => {});
  return new Blob(['{"format":1,"records":[', ...parts, "]}"], { type: "application/json" });
}
