// The causes that follow from measurements. It mirrors inspections/condition/rules/green.py and evidence.py.
import { JUDGED, judgeMethod, sameMethod, severity, unmeasured } from "../verdict.js";
import { cause, DAY_MS, inOrder, momentOf } from "./cause.js";

const HIDING_DOUBTS = ["point_missing", "too_few_readings", "readings_far_apart", "setup_differs", "gauge_coarse"];
const DOUBTS = [...HIDING_DOUBTS, "point_unjudged"];
const JUDGED_ANEW = [
  ...["no_data", "no_limit", "no_baseline", "check_reading", "gauge_still", "method_unjudged", "quantity_missing"],
  ...DOUBTS,
];

const isJudged = (verdict) => JUDGED.includes(verdict.status);
const isWorn = (one) => severity(one.condition) > 0;

// A procedure's test is as old as its oldest quantity. One that the server has counts if it is of the same visit.
function closingTest(required) {
  const newest = Math.max(...required.flatMap((one) => one.complete).map(momentOf));
  const ofVisit = (taken) => (taken && Math.abs(newest - momentOf(taken)) < DAY_MS ? taken : null);
  const latest = required.map((one) => one.complete.at(-1) ?? ofVisit(one.completeOnServer));
  return latest.every(Boolean) ? inOrder(latest).slice(0, 1) : [];
}

// A method that cannot be judged closes the task only if none can be.
export function closingMeasurements({ methods }) {
  const all = Object.values(methods).filter((one) => !one.dropped);
  if (all.some((one) => one.required)) return closingTest(all.filter((one) => one.required));
  return (all.some(isJudged) ? all.filter(isJudged) : all).flatMap((one) => one.complete);
}

// The changes without which the readings would give `watch` or worse, and worse than they do.
function unconfirmed(sent, { method, status }, pending) {
  const telling = [];
  for (const { changes, wear } of sent.otherwise ?? []) {
    const other = judgeMethod(wear, method, pending);
    const hidesNothing =
      severity(other.status) <= severity(status) ||
      (changes.some(([, kind]) => kind === "voided_baseline") && !["baseline", "late"].includes(other.origin));
    const explains = (smaller) =>
      severity(smaller.status) >= severity(other.status) &&
      smaller.changes.every(([id]) => changes.some(([own]) => own === id));
    if (!hidesNothing && !telling.some(explains)) telling.push({ changes, status: other.status });
  }
  return telling.flatMap(({ changes, status }) =>
    changes.map(([, kind]) => cause(`unconfirmed_${kind}`, { method, status })),
  );
}

export function afterMeasurements(causes, bearing, verdict, pending) {
  if (!pending.length) return causes;
  const all = Object.values(verdict.methods);
  const sent = (method) => Object.entries(bearing.wear).find(([name]) => sameMethod(name, method))?.[1] ?? {};
  const proofUntil = (method) => (verdict.methods[method].latest ? Infinity : Date.parse(sent(method).proof_until));
  const latest = Math.max(...all.filter((one) => one.latest && isJudged(one)).map((one) => momentOf(one.latest)));
  // The download has only the sum of the server's measurements, so nothing can be slipped in among them.
  const among = pending.some((one) => momentOf(one) < Date.parse(sent(one.method).latest_at));
  const follows = pending.every((one) => !(momentOf(one) <= Date.parse(sent(one.method).latest_at)));

  function stays(one) {
    if (isWorn(one)) return severity(one.condition) > severity(verdict.status);
    if (!follows || !JUDGED_ANEW.includes(one.code)) return true;
    return DOUBTS.includes(one.code) && !verdict.methods[one.about].latest && latest < proofUntil(one.about);
  }
  const found = causes.filter(stays);
  const outdone = found.some(isWorn);
  if (verdict.status !== "ok" && !outdone) {
    const code = verdict.status === "check_reading" && verdict.gaugeStill ? "gauge_still" : verdict.status;
    found.push(cause(code, { method: verdict.method }, verdict.status));
  }
  found.push(...unmeasured(all).map(({ method }) => cause("quantity_missing", { method })));
  for (const one of all) {
    const { method, status } = one;
    if (one.latest && isJudged(one)) {
      const doubts = one.reasons.filter((reason) => HIDING_DOUBTS.includes(reason));
      if (one.pointUnjudged) doubts.push("point_unjudged");
      found.push(...doubts.map((code) => cause(code, { method })));
    }
    const unjudged = (status === "no_limit" || status === "no_baseline") && !one.dropped;
    if (unjudged && !outdone && method !== verdict.method && !bearing.trend_only?.includes(method)) {
      found.push({ ...cause("method_unjudged", { method, status }), until: proofUntil(method) });
    }
    if (one.latest) found.push(...unconfirmed(sent(method), one, pending));
  }
  return among ? [...found, cause("server_to_judge")] : found;
}
