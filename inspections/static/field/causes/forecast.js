// The earliest that a new measurement's forecast can run out. Only the server forecasts, so this is a bound:
// inspections/wear/rules/forecast.py never takes a rate above twice the steepest step between two measurements.
import { judgeMethod, sameMethod, STEPS_PER_MM } from "../verdict.js";
import { DAY_MS, momentOf } from "./cause.js";

const MOST_SPEED_UP = 2;
const REPEAT_DAYS = 21; // closer measurements count as one
const LEAST_MEASUREMENTS = 3;

function series(bearing, method, pending) {
  const sent = bearing.wear[method];
  const stored = (sent.trend ?? []).map(([day, hours, wear]) => ({ at: Date.parse(day), hours, wear }));
  const own = pending.filter((measurement) => sameMethod(measurement.method, method));
  const taken = own.map((measurement, index) => {
    const points = Object.values(judgeMethod(sent, method, own.slice(0, index + 1)).points);
    const wear = Object.fromEntries(points.map((point) => [point.point, point.wear / STEPS_PER_MM]));
    return { at: momentOf(measurement), hours: measurement.hours == null ? null : Number(measurement.hours), wear };
  });
  return [...stored, ...taken];
}

// The least that `axis` must gain after the latest measurement before a point reaches its limit.
function leastLeft(marks, points, axis) {
  const left = points.flatMap(({ point, wear, limit }) =>
    marks.flatMap((later, index) => {
      const highest = Math.max(...marks.slice(0, index + 1).map((mark) => mark.wear[point] ?? -Infinity));
      return marks
        .filter((earlier) => later.at - earlier.at > (REPEAT_DAYS - 1) * DAY_MS && highest > earlier.wear[point])
        .filter((earlier) => earlier[axis] != null && later[axis] > earlier[axis])
        .map((earlier) => (highest - earlier.wear[point]) / (later[axis] - earlier[axis]))
        .map((rate) => (limit - wear) / STEPS_PER_MM / (MOST_SPEED_UP * rate));
    }),
  );
  return Math.min(...left);
}

// Recent use is an average of steps like these, so it is no more than the highest of them.
function mostHoursPerDay(bearing, readings) {
  const [first] = readings;
  const since = readings.slice(1).map(({ hours, at }) => (hours - first.hours) / ((at - first.at) / DAY_MS || 1e-9));
  return Math.min(24, Math.max(bearing.hours_per_day ?? 0, ...since));
}

export function forecastMayEndAt(bearing, { method, points }, pending, readings) {
  const marks = series(bearing, method, pending);
  if (marks.length < LEAST_MEASUREMENTS) return Infinity;
  const judged = Object.values(points).filter((point) => point.share !== null);
  const [latest, read] = [marks.at(-1), readings.at(-1)];
  const byDate = latest.at + leastLeft(marks, judged, "at");
  if (latest.hours === null || !read) return byDate;
  const hoursLeft = latest.hours + leastLeft(marks, judged, "hours") - read.hours;
  if (hoursLeft <= 0) return latest.at;
  return Math.min(byDate, read.at + (hoursLeft / mostHoursPerDay(bearing, readings)) * DAY_MS);
}
