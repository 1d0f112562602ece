// Whether the measurement, the bolt check and the meter are in date. Only the server schedules, so this errs early.
import { cause, causeFrom, DAY_MS, dayAt, momentOf } from "./cause.js";
import { forecastMayEndAt } from "./forecast.js";
import { closingMeasurements } from "./wear.js";

export const OVERDUE = { wear_measurement: "measurement_overdue", bolt_check: "bolt_check_overdue" };
const HOUR_MS = 3_600_000;
const SHORTEST_MONTH_DAYS = 28;
// Only the server forecasts, and a new measurement changes the forecast. A half-worn ring is vouched for only that day.
const VOUCHED_DAYS = 7;

// Whole hours may leave out the decimals of the reading before, as on the server.
export const runsBackwards = (hours, before) => hours < before && hours !== Math.floor(before);

// The server's last reading, then those of the tablet's that it will accept.
export function meterReadings(machine, payloads) {
  const first = { hours: Number(machine.meter_hours), at: Date.parse(machine.meter_read_at) };
  const readings = machine.meter_hours == null ? [] : [first];
  for (const payload of payloads) {
    const [last, hours, at] = [readings.at(-1), Number(payload.hours), momentOf(payload)];
    const most = last && last.hours + (at - last.at + DAY_MS) / HOUR_MS;
    const fits = !last || (at >= last.at && !runsBackwards(hours, last.hours) && hours <= most);
    if (fits) readings.push({ hours: Math.max(hours, last?.hours ?? 0), at, isNew: true });
  }
  return readings;
}

// Work without usable hours counts from the last reading before it.
export const hoursAt = (readings, at) => readings.findLast((one) => one.at <= at)?.hours;

// Before the first reading, the machine may have run without a stop.
function leastHoursAt(readings, at) {
  const [first] = readings;
  return hoursAt(readings, at) ?? (first ? Math.max(first.hours - Math.ceil((first.at - at) / HOUR_MS), 0) : 0);
}

// The latest symptom that makes the measurement and the bolt check due.
export function calledAt(bearing, findings, symptoms) {
  const calls = findings.filter((one) => symptoms[one.kind]?.calls_for_inspection).map(momentOf);
  return Math.max(Date.parse(bearing.called_at) || -Infinity, ...calls);
}

// The end of the first fixed date that work at this moment leaves open. Past the server's table, nothing is vouched for.
function fixedDateEnds(task, at) {
  if (!task.fixed_dates) return Infinity;
  const row = task.fixed_dates.find(([countsFrom]) => at < Date.parse(countsFrom));
  return row ? Date.parse(row[1]) : at;
}

function forecastUnknown(verdict, at, { rules, now, timeZone }) {
  const halfWorn = Object.values(verdict.methods).some((one) => one.share >= rules.half_worn);
  return causeFrom(
    halfWorn && dayAt(now, timeZone) !== dayAt(at, timeZone) ? at : at + VOUCHED_DAYS * DAY_MS,
    "server_to_judge",
  );
}

export function afterTimeAndHours(causes, bearing, verdict, work, setting) {
  const { machine, readings, meterPayloads, rules, symptoms } = setting;
  const called = calledAt(bearing, work.finding, symptoms);
  const hours = Math.max(...readings.map((one) => one.hours), ...meterPayloads.map((one) => Number(one.hours)));
  const done = {
    wear_measurement: closingMeasurements(verdict),
    bolt_check: work.service.filter((one) => one.task === "bolt_check"),
  };
  let found = [...causes];
  const drop = (unwanted) => (found = found.filter((one) => !unwanted(one)));

  for (const task of bearing.tasks.filter((one) => one.task in OVERDUE)) {
    const code = OVERDUE[task.task];
    const at = Math.max(...done[task.task].map(momentOf));
    let dueHours = task.due_hours;
    if (done[task.task].length && at >= called) {
      drop((one) => one.code === code);
      const foundLoose = Object.values(done[task.task].at(-1).loose_bolts ?? {}).flat().length > 0;
      const intervals = [task, foundLoose && bearing.after_loose_bolts].filter(Boolean);
      const shortest = (lengthOf) => Math.min(...intervals.map((interval) => lengthOf(interval) || Infinity));
      const days = shortest((interval) => interval.every_months * SHORTEST_MONTH_DAYS + interval.every_days);
      found.push(causeFrom(Math.min(at + days * DAY_MS, fixedDateEnds(task, at)), code));
      const everyHours = shortest((interval) => interval.every_hours);
      if (machine.has_meter !== false)
        dueHours = (done[task.task].at(-1).meter ?? leastHoursAt(readings, at)) + everyHours;
      else if (bearing.estimated_per_day) {
        found.push(causeFrom(at + Math.floor(everyHours / bearing.estimated_per_day) * DAY_MS, code));
      }
    } else if (called > (Date.parse(bearing.called_at) || -Infinity)) found.push(cause(code));
    // The first reading of all shows only to the server how far the earlier work lies back.
    const isFirstReading = readings[0]?.isNew && task.every_hours && dueHours == null;
    if (isFirstReading && !task.unrecorded) found.push(cause("server_to_judge"));
    if (dueHours != null && hours >= Number(dueHours)) found.push(cause(code));
  }

  for (const { method, latest, complete } of Object.values(verdict.methods).filter((one) => one.latest)) {
    const isLatest = complete.some((one) => !(momentOf(one) <= Date.parse(bearing.wear[method].latest_at)));
    if (isLatest) drop((one) => one.code === "forecast_passed" && one.about === method);
    found.push(forecastUnknown(verdict, momentOf(latest), setting));
    const endsAt = forecastMayEndAt(bearing, verdict.methods[method], work.measurement, readings);
    // The server's forecast holds to the end of its day.
    if (dayAt(setting.now, setting.timeZone) !== dayAt(momentOf(latest), setting.timeZone)) {
      found.push(causeFrom(endsAt, "server_to_judge"));
    }
  }

  const read = readings.at(-1);
  const forecastStands = found.some((one) => one.code === "forecast_passed");
  if (read?.isNew && forecastStands && hours >= (bearing.forecast_hours ?? Infinity)) {
    found.push(cause("server_to_judge"));
  }
  if (read?.isNew && found.some((one) => one.code === "meter_unread")) {
    drop((one) => one.code === "meter_unread");
    // The server counts from the start of that day.
    found.push(causeFrom(read.at + (rules.stale_meter_days - 1) * DAY_MS, "meter_unread"));
  }
  return meterPayloads.some((one) => one.new_meter || one.amended || one.disputes)
    ? [...found, cause("server_to_judge")]
    : found;
}
