// A visit is a draft that holds the meter and the id shared by its records. It ends with a signature or with the shift.
import { deleteDraft, entries, listDrafts, loadDraft, newId, now, queue, saveDraft } from "../data.js";
import { machineById } from "./standing.js";

const SHIFT_MS = 12 * 3_600_000;

export const visitKey = (machineId) => `visit:${machineId}`;
export const saveVisit = (visit) => saveDraft(visitKey(visit.machine), visit);
export const recordsOf = (visit) => entries().filter((entry) => entry.visit === visit.id && !entry.superseded);
const isOver = (visit) => now() - new Date(visit.startedAt) > SHIFT_MS;

export async function openVisit(machineId) {
  const stored = await loadDraft(visitKey(machineId));
  if (stored && !isOver(stored)) return stored;
  if (stored) await queueMeter(stored);
  const visit = { id: newId(), machine: machineId, startedAt: now().toISOString(), typed: "", hours: null };
  await saveVisit(visit);
  return visit;
}

// Measurements and services carry the hours. The meter needs a record of its own only when none of them did.
export async function queueMeter(visit) {
  if (visit.hours == null || visit.meterKept) return;
  const carried = recordsOf(visit).some(({ id, payload }) =>
    visit.newMeter || visit.disputes ? id === visit.meterId : payload.hours === visit.hours,
  );
  if (!carried) {
    await queue({
      id: visit.meterId,
      kind: "meter_reading",
      payload: { machine: visit.machine, read_at: visit.readAt, hours: visit.hours, new_meter: visit.newMeter },
      visit: visit.id,
      disputes: visit.disputes || undefined,
      label: `${machineById(visit.machine)?.tag ?? visit.machine} · ${gettext("Hour meter")}`,
      machine: visit.machine,
      bearing: null,
      photos: [],
    });
  }
  visit.meterKept = true;
  await saveVisit(visit);
}

// On leaving the machines: sends meters that nothing else will carry, and returns the work left unfinished.
export async function settleVisits() {
  const drafts = await listDrafts();
  const unfinished = drafts.filter(({ value }) => value.route);
  const unsigned = [];
  for (const { key, value: visit } of drafts.filter((draft) => draft.key.startsWith("visit:"))) {
    if (isOver(visit) || !unfinished.some(({ value }) => value.machine === visit.machine)) await queueMeter(visit);
    if (isOver(visit)) await deleteDraft(key);
    else if (machineById(visit.machine) && recordsOf(visit).some(({ kind }) => kind !== "meter_reading"))
      unsigned.push(visit);
  }
  return { unfinished, unsigned };
}
