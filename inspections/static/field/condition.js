// A bearing's condition: the server's causes, with those added or cleared that the work on this tablet decides.
// tests/browser/field/test_verdict.py and test_condition.py hold it to the server.
import { cause, holds, inOrder, momentOf, received } from "./causes/cause.js";
import { afterBoltWork, afterChecks, newFindings } from "./causes/checks.js";
import { afterTimeAndHours, hoursAt, meterReadings } from "./causes/in_date.js";
import { afterMeasurements } from "./causes/wear.js";
import { judge } from "./verdict.js";

const CONDITIONS = [
  ...["limit_reached", "stop", "plan_replacement", "watch", "check_reading"],
  ...["no_limit", "no_baseline", "no_data", "attention", "ok"],
];
// For a download from before causes. It is never green, so these can only add a stop.
const FIRST_RULES = { stop_share: 5, certain_stop_share: 2, neighbours: 3 };

export const isWorse = (condition, than) =>
  CONDITIONS.includes(condition) && CONDITIONS.indexOf(condition) < CONDITIONS.indexOf(than);

const same = (one, other) =>
  ["code", "about", "condition"].every((name) => one[name] === other[name]) && one.facts?.label === other.facts?.label;

function downloaded(bearing) {
  if (bearing.causes) return bearing.causes.map(received);
  const findings = bearing.findings.map(({ label, stops }) =>
    stops ? cause("stop_finding", { label }, "stop") : cause("open_finding", { label }),
  );
  const { condition, method } = bearing;
  const wear = ["ok", "attention", "stop"].includes(condition) ? [] : [cause(condition, { method }, condition)];
  return [...wear, ...findings, cause("old_download")];
}

// An acknowledgement is newer than the download, and may know of records that this tablet does not.
function acknowledged(bearing, entries) {
  const answers = entries.map((entry) => entry.answer).filter((answer) => answer?.condition);
  const [answer] = answers.sort((one, other) => Date.parse(other.server_time) - Date.parse(one.server_time));
  if (!answer) return [];
  if (!answer.causes) return answer.condition === "ok" ? [] : [cause("server_to_judge", {}, answer.condition)];
  const workSince = entries.some((entry) => !entry.answer && entry.state !== "refused");
  // Work since then has been weighed against the causes that the download has too.
  const weighed = (one) => downloaded(bearing).some((other) => same(one, other) && one.since === other.since);
  return answer.causes.map(received).filter((one) => !(workSince && weighed(one)));
}

function afterWork(bearing, entries, setting) {
  const of = (kind) => inOrder(entries.filter((entry) => entry.kind === kind).map((entry) => entry.payload));
  const work = { service: of("service"), finding: of("finding") };
  // Before the first known reading, the meter showed no more than that.
  const hoursOf = (one) => hoursAt(setting.readings, momentOf(one)) ?? setting.readings[0]?.hours;
  const measurements = of("measurement").map((one) => ({ ...one, hours: hoursOf(one) }));
  const verdict = judge(bearing, measurements);
  let causes = afterMeasurements(downloaded(bearing), bearing, verdict, measurements);
  causes = afterBoltWork(causes, bearing, work.service, setting.rules);
  causes = afterChecks(causes, bearing, of("condition_check"));
  causes = afterTimeAndHours(causes, bearing, verdict, work, setting);
  return { verdict, causes: [...causes, ...newFindings(work.finding, work.service, setting.symptoms)] };
}

// `entries`: the bearing's records that the pack does not hold. `meterPayloads`: those of its machine that give hours.
export function conditionOf(pack, machine, bearing, entries, meterPayloads, now) {
  const setting = {
    rules: pack.rules ?? FIRST_RULES,
    symptoms: pack.words.symptoms,
    timeZone: pack.sites.find((site) => site.id === machine.site)?.time_zone,
    readings: meterReadings(machine, inOrder(meterPayloads)),
    meterPayloads,
    now: Number(now),
  };
  // What a refused record found is real, but it clears nothing, and as a baseline it could hide wear.
  const accepted = entries.filter((entry) => entry.state !== "refused" || entry.answer);
  const asFound = (entry) =>
    accepted.includes(entry) ? entry : { ...entry, payload: { ...entry.payload, baseline: false } };
  const { verdict, causes: found } = afterWork(bearing, entries.map(asFound), setting);
  if (accepted.length < entries.length) found.push(...afterWork(bearing, accepted, setting).causes);

  const rank = (one) => CONDITIONS.indexOf(one.condition);
  const holding = [...found, ...acknowledged(bearing, entries)].filter((one) => holds(one, setting.now));
  const causes = holding
    .filter((one, index) => index === holding.findIndex((other) => same(one, other)))
    .sort((one, other) => rank(one) - rank(other));
  return { ...verdict, causes, condition: causes[0]?.condition ?? "ok" };
}
