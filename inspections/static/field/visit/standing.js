// How things stand: the server's data, brought up to date with what this tablet has recorded since.
import { inOrder, momentOf } from "../causes/cause.js";
import { calledAt, OVERDUE } from "../causes/in_date.js";
import { closingMeasurements } from "../causes/wear.js";
import { conditionFromEntries, meterPayloadsOf, unpacked } from "../condition.js";
import { entries, now, state } from "../data.js";
import { judge } from "../verdict.js";

export { mustStop } from "../condition.js";

export const machineById = (id) => state().pack?.machines.find((one) => one.id === Number(id));
export const bearingById = (id) => state().pack?.bearings.find((one) => one.id === Number(id));
export const bearingsOf = (machine) => state().pack.bearings.filter((one) => one.machine === machine.id);
// Work that was begun can be finished after the office has replaced the ring or moved the machine.
export const bearingToRecord = (id) => bearingById(id) ?? state().former?.bearings.find((one) => one.id === Number(id));
const machineOf = ({ machine }) => machineById(machine) ?? state().former?.machines.find(({ id }) => id === machine);
export const placeOf = (bearing) => [machineOf(bearing)?.tag, bearing.position].filter(Boolean).join(" · ");

const passed = (moment) => Boolean(moment) && new Date(moment) <= now();

const recent = (bearing) => unpacked(entries(), bearing).filter((entry) => !entry.superseded);
const payloadsOf = (found, kind) => inOrder(found.filter((entry) => entry.kind === kind).map((entry) => entry.payload));

// A refused reading still counts, since the wear is real. A refused baseline could hide wear, so it does not.
export function pendingMeasurements(bearing) {
  const counted = recent(bearing).filter((entry) => entry.state !== "refused" || !entry.payload.baseline);
  return payloadsOf(counted, "measurement");
}

export function latestMeter(opened) {
  const machine = machineById(opened.id) ?? opened; // a newer download may have come since its screen opened
  const own = meterPayloadsOf(entries(), machine);
  const readings = own.map((one) => ({ hours: Number(one.hours), at: new Date(momentOf(one)) }));
  const sentAt = new Date(machine.meter_read_at);
  if (machine.meter_hours != null && !own.some((one) => one.amended && momentOf(one) === Number(sentAt))) {
    readings.push({ hours: Number(machine.meter_hours), at: sentAt });
  }
  return readings.sort((one, other) => other.at - one.at)[0] ?? null;
}

function isDone(bearing, task, visit, since) {
  const own = entries()
    .filter((entry) => entry.payload.bearing === bearing.id && entry.state !== "refused" && !entry.superseded)
    .filter((entry) => (!entry.inPack || (visit && entry.visit === visit.id)) && momentOf(entry.payload) >= since);
  if (task !== "wear_measurement") return payloadsOf(own, "service").some((one) => one.task === task);
  const measured = payloadsOf(own, "measurement");
  return measured.length > 0 && closingMeasurements(judge(bearing, measured)).length > 0;
}

export function taskStatus(bearing, task, visit) {
  const { symptoms } = state().pack.words;
  const findings = task.task in OVERDUE ? payloadsOf(recent(bearing), "finding") : null;
  if (isDone(bearing, task.task, visit, findings ? calledAt(bearing, findings, symptoms) : -Infinity)) return "done";
  if (findings?.some((one) => symptoms[one.kind]?.calls_for_inspection)) return "overdue";
  const hours = visit?.hours ?? latestMeter(machineById(bearing.machine))?.hours;
  const hoursReached = task.due_hours != null && hours != null && Number(hours) >= Number(task.due_hours);
  if (passed(task.overdue_at) || hoursReached) return "overdue";
  if (passed(task.soon_at)) return "due_soon";
  return passed(task.unknown_at) && visit?.hours == null ? "unknown" : "ok";
}

export function standing(bearing, visit) {
  // The visit's meter is queued only when the visit ends, unless a record carries it.
  const typed = visit?.hours != null && !visit.meterKept;
  const meter = typed ? [{ hours: visit.hours, read_at: visit.readAt, new_meter: visit.newMeter }] : [];
  return conditionFromEntries(state().pack, bearing, entries(), now(), meter);
}
