// A bearing's condition: the server's causes, with those added or cleared that the work on this tablet decides.
// tests/browser/field/test_verdict.py and test_condition.py hold it to the server.
import { cause, holds, inOrder, momentOf, received } from "./causes/cause.js";
import { afterBoltWork, afterChecks, newFindings } from "./causes/checks.js";
import { afterTimeAndHours, hoursAt, meterReadings } from "./causes/in_date.js";
import { afterMeasurements } from "./causes/wear.js";
import { judge, stepsToMm } from "./verdict.js";

const CONDITIONS = [
  ...["limit_reached", "stop", "plan_replacement", "watch", "check_reading"],
  ...["no_limit", "no_baseline", "no_data", "attention", "ok"],
];
// For a download from before causes. It is never green, so these can only add a stop.
const FIRST_RULES = { stop_share: 5, certain_stop_share: 2, neighbours: 3 };

export const isWorse = (condition, than) =>
  CONDITIONS.includes(condition) && CONDITIONS.indexOf(condition) < CONDITIONS.indexOf(than);

export const mustStop = (condition) => condition === "limit_reached" || condition === "stop";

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
  const work = { service: of("service"), finding: of("finding"), measurement: of("measurement") };
  // Before the first known reading, the meter showed no more than that.
  const hoursOf = (one) => hoursAt(setting.readings, momentOf(one)) ?? setting.readings[0]?.hours;
  const measurements = work.measurement.map((one) => ({ ...one, hours: hoursOf(one) }));
  const verdict = judge(bearing, measurements);
  let causes = afterMeasurements(downloaded(bearing), bearing, verdict, measurements);
  causes = afterBoltWork(causes, bearing, work.service, setting);
  causes = afterChecks(causes, bearing, of("condition_check"));
  causes = afterTimeAndHours(causes, bearing, verdict, work, setting);
  return { verdict, causes: [...causes, ...newFindings(work.finding, work.service, setting.symptoms)] };
}

// The download's wear is counted from the baseline that an amendment replaces, so it is counted again from the new one.
function withoutAmendedBaseline(bearing, entries) {
  const amendment = entries.find(({ kind, amends, payload }) => {
    const wear = kind === "measurement" && amends && bearing.wear[payload.method];
    return wear && Date.parse(wear.baseline_at) === momentOf(payload);
  });
  if (!amendment) return null;
  const { method } = amendment.payload;
  const wear = bearing.wear[method];
  const readings = Object.entries(wear.points).map(([point, { last }]) => ({ point, value_mm: stepsToMm(last) }));
  const latest = { method, readings, measured_at: wear.latest_at, load_setup: wear.baseline_setup };
  const since =
    Date.parse(wear.latest_at) > momentOf(amendment.payload) ? [{ kind: "measurement", payload: latest }] : [];
  const bare = { ...wear, points: {}, has_baseline: false, baseline_late: false, latest_at: null, otherwise: [] };
  return [{ ...bearing, wear: { ...bearing.wear, [method]: bare } }, [...entries, ...since]];
}

// `entries`: the bearing's records that the pack does not hold. `meterPayloads`: those of its machine that give hours.
export function conditionOf(pack, machine, bearing, entries, meterPayloads, now) {
  const setting = {
    rules: pack.rules ?? FIRST_RULES,
    looseAgain: pack.words.causes?.open_finding.loose_again,
    symptoms: pack.words.symptoms,
    timeZone: pack.sites.find((site) => site.id === machine.site)?.time_zone,
    readings: meterReadings(machine, inOrder(meterPayloads)),
    machine,
    meterPayloads,
    now: Number(now),
  };
  // What a refused record found is real, but it clears nothing, and as a baseline it could hide wear.
  const accepted = entries.filter((entry) => entry.state !== "refused" || entry.answer);
  const asFound = (entry) =>
    accepted.includes(entry) ? entry : { ...entry, payload: { ...entry.payload, baseline: false } };
  const standing = entries
    .filter((entry) => !entries.some((other) => other.amends && other.amends.id === entry.id))
    .map(asFound);
  const { verdict, causes: found } = afterWork(bearing, standing, setting);
  // An amendment is no evidence either: what its original showed stands until the server has weighed both.
  const evidence = accepted.filter((entry) => !entry.amends);
  if (evidence.length < entries.length) found.push(...afterWork(bearing, evidence, setting).causes);
  if (entries.some((entry) => entry.amends)) found.push(cause("server_to_judge"));
  const recounted = withoutAmendedBaseline(bearing, standing);
  if (recounted)
    found.push(...afterWork(...recounted, setting).causes.filter(({ condition }) => condition !== "attention"));

  const rank = (one) => CONDITIONS.indexOf(one.condition);
  const holding = [...found, ...acknowledged(bearing, entries)].filter((one) => holds(one, setting.now));
  const causes = holding
    .filter((one, index) => index === holding.findIndex((other) => same(one, other)))
    .sort((one, other) => rank(one) - rank(other));
  return { ...verdict, causes, condition: causes[0]?.condition ?? "ok" };
}

export const unpacked = (entries, bearing) =>
  entries.filter((entry) => entry.payload.bearing === bearing.id && !entry.inPack);

// A reading that changes the meter's past is marked, because only the server can count the hours again.
export function meterPayloadsOf(entries, machine) {
  return entries
    .filter((entry) => entry.machine === machine.id && !entry.inPack && !entry.superseded && entry.state !== "refused")
    .filter((entry) => entry.payload.hours != null && !entry.answer?.hours_set_aside)
    .map(({ payload, amends, disputes }) => ({ ...payload, amended: Boolean(amends), disputes }));
}

// `entries`: all that the tablet has. `typed`: meter readings that are not queued yet.
export function conditionFromEntries(pack, bearing, entries, now, typed = []) {
  const machine = pack.machines.find(({ id }) => id === bearing.machine);
  const meter = [...meterPayloadsOf(entries, machine), ...typed];
  return conditionOf(pack, machine, bearing, unpacked(entries, bearing), meter, now);
}
