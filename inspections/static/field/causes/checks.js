// The causes that follow from bolt work, findings and checks. It mirrors inspections/upkeep/rules/loose_bolts.py and gears.py.
import { toSteps } from "../verdict.js";
import { cause, dayAt, inOrder, momentOf } from "./cause.js";

export const GEAR_CHECKS = ["backlash", "gear_wear"];

const numbered = (bolts) => Object.entries(bolts ?? {}).flatMap(([ring, all]) => all.map((one) => `${ring} ${one}`));
const isCheck = (service) => service.task === "bolt_check";
const boltWork = (services) => services.filter((one) => isCheck(one) || one.task === "bolt_replacement");
const steps = (mm) => toSteps(String(mm));

function callsForStop(loose, counts, rules, settling) {
  return Object.entries(loose).some(([ring, numbers]) => {
    const count = counts[ring];
    if (count && numbers.length * (settling ? rules.certain_stop_share : rules.stop_share) >= count) return true;
    const along = (number, step) => (count ? ((number + step - 1) % count) + 1 : number + step);
    const run = (number) => Array.from({ length: rules.neighbours }, (_, step) => along(number, step));
    // With the count unknown, the highest number is the least that it can be.
    const mayBeHalf = !count && numbers.length * rules.certain_stop_share >= Math.max(...numbers);
    return (mayBeHalf || !settling) && numbers.some((number) => run(number).every((one) => numbers.includes(one)));
  });
}

// One check may be saved in parts.
function looseThatDay(work, services, timeZone) {
  const parts = boltWork(services).filter(
    (one) => dayAt(momentOf(work), timeZone) === dayAt(momentOf(one), timeZone) && momentOf(one) <= momentOf(work),
  );
  const onRing = (ring) => [...new Set(parts.flatMap((one) => one.loose_bolts?.[ring] ?? []))];
  return Object.fromEntries(Object.keys(work.loose_bolts).map((ring) => [ring, onRing(ring)]));
}

// With no `bolts`, the faulty ones are unknown.
function areReplaced(since, bolts, services) {
  const later = boltWork(services).filter((one) => momentOf(one) >= since);
  if (later.some((one) => !isCheck(one) && !(bolts.length && numbered(one.replaced_bolts).length))) return true;
  const replaced = later.flatMap((one) => numbered(one.replaced_bolts));
  return bolts.length > 0 && bolts.every((one) => replaced.includes(one));
}

// The download's recent bolt work, in the form of services. An amendment has the moment of the one that it replaces.
function sentBoltWork(bearing, services) {
  return (bearing.bolt_work ?? [])
    .filter(({ at }) => !boltWork(services).some((service) => momentOf(service) === Date.parse(at)))
    .map(({ at, is_check, loose, replaced }) => ({
      task: is_check ? "bolt_check" : "bolt_replacement",
      done_at: at,
      loose_bolts: loose,
      replaced_bolts: replaced,
    }));
}

// A joint is settling on the day of its first check, if that check found loose bolts.
function isSettling(work, bearing, all, timeZone) {
  const [first] = inOrder(all.filter(isCheck));
  const firstIsKnown = bearing.bolt_work || !(bearing.tasks.find(isCheck)?.done_before ?? true);
  if (!firstIsKnown || !numbered(first?.loose_bolts).length) return false;
  const at = momentOf(work);
  return dayAt(momentOf(first), timeZone) === dayAt(at, timeZone) && at < Date.parse(bearing.settling_until);
}

// Bolts found loose here stay a cause until the server has seen them, even after a check that finds none.
export function afterBoltWork(causes, bearing, services, { rules, timeZone, looseAgain }) {
  const checks = services.filter(isCheck);
  const all = [...sentBoltWork(bearing, services), ...services];
  const isRechecked = ({ code, since }) => code === "bolts_loose" && checks.some((one) => momentOf(one) > since);
  const found = causes.filter((one) => !isRechecked(one));
  const looseBefore = numbered(bearing.ever_loose);
  for (const work of boltWork(services).filter((one) => numbered(one.loose_bolts).length)) {
    const [at, loose] = [momentOf(work), work.loose_bolts];
    const settling = isSettling(work, bearing, all, timeZone);
    const stops =
      callsForStop(looseThatDay(work, all, timeZone), bearing.bolts, rules, settling) &&
      !areReplaced(at, numbered(loose), services);
    found.push(stops ? cause("bolts_stop", { day: at, loose }, "stop") : cause("bolts_loose", { day: at, loose }));
    if (numbered(loose).some((bolt) => looseBefore.includes(bolt))) {
      found.push(cause("open_finding", { kind: "bolt_loose_again", label: looseAgain }));
    }
    looseBefore.push(...numbered(loose));
  }
  return found;
}

function isUnjudged(bearing, { kind, value_mm: value }) {
  const { high_mm: high, usual_mm: usual } = bearing.allowed[kind] ?? {};
  return GEAR_CHECKS.includes(kind) && high == null && !(usual != null && steps(value) <= steps(usual));
}

export function checkResult(bearing, check) {
  const { kind, value_mm: value, passed } = check;
  const allowed = value != null && bearing.allowed[kind];
  const low = allowed && allowed.low_mm != null && steps(value) < steps(allowed.low_mm);
  const high = allowed && allowed.high_mm != null && steps(value) > steps(allowed.high_mm);
  if (passed === false || low || high) return "fail";
  return (allowed || passed) && !isUnjudged(bearing, check) ? "pass" : "unknown";
}

export function afterChecks(causes, bearing, checks) {
  const isOvertaken = ({ code, about, since }) =>
    ["gear_unjudged", "gear_over_limit"].includes(code) &&
    checks.some((one) => one.kind === about && momentOf(one) > since);
  const unjudged = GEAR_CHECKS.filter((kind) => !bearing.trend_only?.includes(kind))
    .map((kind) => checks.findLast((one) => one.kind === kind))
    .filter((one) => one && isUnjudged(bearing, one));
  return [
    ...causes.filter((one) => !isOvertaken(one)),
    ...unjudged.map(({ kind }) => cause("gear_unjudged", { kind })),
    ...checks.filter((one) => checkResult(bearing, one) === "fail").map(({ kind }) => cause("open_finding", { kind })),
  ];
}

export function newFindings(findings, services, symptoms) {
  function reported(finding) {
    const { kind } = finding;
    const mended = kind === "broken_bolt" && areReplaced(momentOf(finding), [], services);
    const stops = finding.stops || (symptoms[kind]?.stops && !mended);
    return stops ? cause("stop_finding", { kind }, "stop") : cause("open_finding", { kind });
  }
  const seals = services.filter((one) => one.passed === false).map(() => cause("open_finding", { kind: "seal" }));
  return [...findings.map(reported), ...seals];
}
