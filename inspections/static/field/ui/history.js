// A bearing's last measurements by one method, with those that are only on this tablet.
import { judge, sameMethod } from "../verdict.js";
import { pendingMeasurements } from "../visit/standing.js";
import { h, svg } from "./dom.js";
import { label } from "./drawings.js";
import { dayText, length, siteDay, usualUnit, words } from "./words.js";

const SHOWN = 5;
const [LEFT, RIGHT, TOP, BOTTOM] = [12, 288, 28, 128];

function lastMeasurements(bearing, method) {
  const pending = pendingMeasurements(bearing).filter((payload) => sameMethod(payload.method, method));
  const here = pending.map((payload, index) => ({
    day: siteDay(payload.measured_at, bearing.machine),
    baseline: payload.baseline,
    wear: judge(bearing, pending.slice(0, index + 1)).methods[method].wear,
  }));
  const all = [...(bearing.wear[method].recent ?? []), ...here];
  return all.sort((first, second) => first.day.localeCompare(second.day)).slice(-SHOWN);
}

function chart(taken, limit) {
  const [start, end] = [taken[0], taken.at(-1)].map(({ day }) => Date.parse(day));
  const highest = Math.max(limit ?? 1, ...taken.map(({ wear }) => wear));
  const y = (wear) => BOTTOM - ((BOTTOM - TOP) * Math.max(wear, 0)) / highest;
  const x = (day) => (end > start ? LEFT + ((RIGHT - LEFT) * (Date.parse(day) - start)) / (end - start) : LEFT);
  const places = taken.map(({ day, wear }) => [x(day), y(wear)]);
  return svg(
    "svg",
    { class: "chart", viewBox: "0 0 300 140", role: "img", "aria-label": gettext("Wear over time") },
    svg("path", { class: "axis", d: `M0 ${BOTTOM}H300` }),
    limit != null && [
      svg("path", { class: "limit", d: `M0 ${y(limit)}H300` }),
      label([150, y(limit) - 13], `${gettext("Limit")} ${length(limit, usualUnit())}`, "", 15),
    ],
    svg("polyline", { points: places.join(" ") }),
    places.map(([cx, cy]) => svg("circle", { cx, cy, r: 5 })),
  );
}

export function wearHistory(bearing, { method, limit }) {
  const taken = lastMeasurements(bearing, method);
  if (!taken.length) return null;
  const judged = taken.filter(({ wear }) => wear != null);
  const line = ({ day, baseline, wear }) =>
    h(
      "tr",
      {},
      h("td", {}, dayText(day), baseline && ` · ${gettext("Baseline")}`),
      h("td", {}, length(wear, usualUnit())),
    );
  const head = h("tr", {}, h("th", {}, words().methods[method]), h("th", {}, gettext("Wear")));
  return h(
    "div",
    { class: "history" },
    h("table", {}, h("thead", {}, head), h("tbody", {}, taken.map(line).reverse())),
    judged.length > 0 && chart(judged, limit),
  );
}
