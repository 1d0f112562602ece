// How things stand: the server's data, brought up to date with what this tablet has recorded since.
import { entries, now, state } from "../data.js";
import { judge, toSteps } from "../verdict.js";

export const machineById = (id) => state().pack?.machines.find((one) => one.id === Number(id));
export const bearingById = (id) => state().pack?.bearings.find((one) => one.id === Number(id));
export const bearingsOf = (machine) => state().pack.bearings.filter((one) => one.machine === machine.id);
export const placeOf = (bearing) => `${machineById(bearing.machine).tag} · ${bearing.position}`;

const passed = (moment) => Boolean(moment) && new Date(moment) <= now();

function recent(bearing, kind) {
  return entries().filter((entry) => entry.kind === kind && entry.payload.bearing === bearing.id && !entry.inPack);
}

// A refused reading still counts, since the wear is real. A refused baseline could hide wear, so it does not.
export function pendingMeasurements(bearing) {
  return recent(bearing, "measurement")
    .filter((entry) => entry.state !== "refused" || !entry.payload.baseline)
    .map((entry) => entry.payload)
    .sort((one, other) => new Date(one.measured_at) - new Date(other.measured_at));
}

export function checkResult(bearing, { kind, value_mm: value, passed: judged }) {
  const allowed = bearing.allowed[kind];
  if (judged === false) return "fail";
  if (!allowed || value == null) return judged ? "pass" : "unknown";
  const steps = (mm) => toSteps(String(mm), "mm");
  const low = allowed.low_mm != null && steps(value) < steps(allowed.low_mm);
  return low || steps(value) > steps(allowed.high_mm) ? "fail" : "pass";
}

export function findingsOf(bearing) {
  const { symptoms, checks } = state().pack.words;
  const failed = (label) => ({ label: interpolate(gettext("Failed: %s"), [label]), stops: false });
  return [
    ...bearing.findings,
    ...recent(bearing, "finding").map(({ payload }) => symptoms[payload.kind] ?? failed(payload.kind)),
    ...recent(bearing, "condition_check")
      .filter(({ payload }) => checkResult(bearing, payload) === "fail")
      .map(({ payload }) => failed(checks[payload.kind])),
    ...recent(bearing, "service")
      .filter(({ payload }) => payload.passed === false)
      .map(() => failed(state().pack.words.tasks.seal_check)),
  ];
}

export function latestMeter(machine) {
  const at = ({ payload }) => payload.read_at ?? payload.measured_at ?? payload.done_at;
  const readings = entries()
    .filter((entry) => entry.machine === machine.id && entry.payload.hours != null && !entry.inPack)
    .filter((entry) => entry.state !== "refused" && !entry.answer?.hours_set_aside)
    .map((entry) => ({ hours: Number(entry.payload.hours), at: new Date(at(entry)) }));
  if (machine.meter_hours != null) {
    readings.push({ hours: Number(machine.meter_hours), at: new Date(machine.meter_read_at) });
  }
  return readings.sort((one, other) => other.at - one.at)[0] ?? null;
}

function isDone(bearing, task, visit) {
  const closes = ({ kind, payload }) => {
    if (kind === "service") return payload.task === task;
    if (kind !== "measurement" || task !== "wear_measurement") return false;
    const { plan } = judge(bearing, pendingMeasurements(bearing)).methods[payload.method];
    return plan.every((point) => payload.readings.some((one) => one.point === point));
  };
  return entries()
    .filter((entry) => entry.payload.bearing === bearing.id && entry.state !== "refused")
    .some((entry) => (!entry.inPack || (visit && entry.visit === visit.id)) && closes(entry));
}

export function taskStatus(bearing, task, visit) {
  if (isDone(bearing, task.task, visit)) return "done";
  const hours = visit?.hours ?? latestMeter(machineById(bearing.machine))?.hours;
  const hoursReached = task.due_hours != null && hours != null && Number(hours) >= Number(task.due_hours);
  if (passed(task.overdue_at) || hoursReached) return "overdue";
  if (passed(task.soon_at)) return "due_soon";
  return passed(task.unknown_at) && visit?.hours == null ? "unknown" : "ok";
}

export function standing(bearing, visit) {
  const verdict = judge(bearing, pendingMeasurements(bearing), now());
  const findings = findingsOf(bearing);
  const late = bearing.tasks
    .filter(({ task }) => task === "wear_measurement" || task === "bolt_check")
    .some((task) => taskStatus(bearing, task, visit) === "overdue");
  let { condition } = verdict;
  if (condition !== "limit_reached" && findings.some((one) => one.stops)) condition = "stop";
  if (condition === "ok" && (findings.length || late)) condition = "attention";
  return { ...verdict, condition, findings };
}

export const mustStop = (condition) => condition === "limit_reached" || condition === "stop";
