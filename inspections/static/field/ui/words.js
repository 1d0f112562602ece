import { now, state } from "../data.js";
import { showSteps } from "../verdict.js";
import { fill, h, svg } from "./dom.js";

export const words = () => state().pack.words;
export const usualUnit = () => (state().user.units === "metric" ? "mm" : "in");
export const length = (steps, unit) => (steps == null ? "–" : `${showSteps(steps, unit)} ${unit}`);
// No thousands separator: it would look like a decimal comma.
export const hoursText = (hours) => `${Number(hours)} h`;
export const ringNames = () => ({ outer: gettext("Outer ring"), inner: gettext("Inner ring") });

export const greaseUnit = () => (usualUnit() === "mm" ? "cm³" : "in³");
export const CM3_PER = { "cm³": 1, "in³": 16.387064 };
export const greaseText = (cm3) => `${Number((cm3 / CM3_PER[greaseUnit()]).toFixed(1))} ${greaseUnit()}`;

export const boltsText = (bolts) =>
  Object.entries(ringNames())
    .filter(([ring]) => bolts?.[ring]?.length)
    .map(([ring, name]) => `${name} ${bolts[ring].join(", ")}`)
    .join("; ");

// The day at a machine's site, written as the server writes days.
export function siteDay(moment, machineId) {
  const { machines, sites } = state().pack;
  const site = machines.find(({ id }) => id === machineId)?.site;
  return new Date(moment).toLocaleDateString("sv", { timeZone: sites.find(({ id }) => id === site)?.time_zone });
}

// The server's forms are "2 Sep 2026" and "2 Sep 2026, 07:05". No locale gives these in every browser.
function dateAndTime(moment, timeZone) {
  const style = { dateStyle: "medium", timeStyle: "short", hourCycle: "h23", timeZone };
  const parts = new Intl.DateTimeFormat("en-US", style).formatToParts(new Date(moment));
  const { day, month, year, hour, minute } = Object.fromEntries(parts.map(({ type, value }) => [type, value]));
  return [`${day} ${month} ${year}`, `${hour}:${minute}`];
}

// A day of the calendar is the same everywhere. A moment, in milliseconds, is read on the tablet's clock.
export const dayText = (day) => dateAndTime(day, typeof day === "number" ? undefined : "UTC")[0];

export function timeText(moment, machine) {
  const timeZone = state().pack?.sites.find((site) => site.id === machine?.site)?.time_zone;
  return dateAndTime(moment, timeZone).join(", ");
}

export function dataAge() {
  const { pack } = state();
  if (!pack) return { text: gettext("No data"), old: true };
  const minutes = Math.max(0, Math.floor((now() - new Date(pack.server_time)) / 60_000));
  const [hours, days] = [Math.floor(minutes / 60), Math.floor(minutes / 1440)];
  if (days >= 2) return { text: fill(gettext("Data %(days)s days old"), { days }), old: true };
  if (hours) return { text: fill(gettext("Data %(hours)s h old"), { hours }), old: days > 0 };
  return { text: fill(gettext("Data %(minutes)s min old"), { minutes }), old: false };
}

export function icon(status) {
  const { outline, mark, colour } = state().pack.shapes[status];
  return svg(
    "svg",
    { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" },
    svg("path", { d: outline, fill: colour }),
    svg("path", { d: mark, fill: "none", stroke: "#fff", "stroke-width": 1.8 }),
  );
}

export const badge = (status, word = words().statuses[status]) =>
  h("span", { class: `badge is-${status}` }, icon(status), word);

export function taskBadge(status, unrecorded = false) {
  if (["overdue", "due_soon"].includes(status) && unrecorded) return badge(status, gettext("No record yet"));
  if (status === "done") return badge("ok", gettext("Done"));
  return badge(status === "ok" ? "not_due" : status, words().task_statuses[status]);
}
