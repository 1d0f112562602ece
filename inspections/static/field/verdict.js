// Carries the server's verdict on through measurements that it has not seen yet.
// It mirrors inspections/wear/rules/verdict.py, and tests/browser/field/test_verdict.py holds the two together.

export const STEPS_PER_MM = 100000;
const STEPS_PER_INCH = 2540000;
export const JUDGED = ["ok", "check_reading", "watch", "plan_replacement", "limit_reached"];
const UNJUDGED = ["no_data", "no_limit", "no_baseline"];
const LEAST_JUMP = STEPS_PER_MM / 4;

export function toSteps(text, unit = "mm") {
  const [, minus, whole, fraction] = /^(-?)(\d*)[.,]?(\d*)$/.exec(String(text).trim()) ?? [];
  if (!whole && !fraction) return NaN;
  const scale = 10n ** BigInt(fraction.length);
  const exact = BigInt(whole + fraction) * BigInt(unit === "in" ? STEPS_PER_INCH : STEPS_PER_MM);
  const steps = Number((2n * exact + scale) / (2n * scale));
  return minus && steps ? -steps : steps;
}

function decimal(count, places, leastPlaces) {
  const digits = String(Math.abs(count)).padStart(places + 1, "0");
  const fraction = digits.slice(-places).replace(/0+$/, "").padEnd(leastPlaces, "0");
  return `${count < 0 ? "-" : ""}${digits.slice(0, -places)}.${fraction}`;
}

export function stepsToMm(steps) {
  return decimal(steps, 5, 2);
}

export function showSteps(steps, units) {
  if (steps === null || steps === undefined) return "–";
  const inches = units === "imperial" || units === "in";
  return inches ? decimal(Math.round(steps / 254), 4, 4) : decimal(Math.round(steps / 100), 3, 2);
}

const plainWords = (text) => (text ?? "").toLowerCase().replace(/\s/g, "");
const pointKey = (label) => String(label).toUpperCase().toLowerCase().replace(/\s/g, "");
// A procedure's quantity is a method too, and matches whatever its case and spacing.
export const sameMethod = (one, other) => pointKey(one) === pointKey(other);
export const meanOf = (steps) => Math.round(steps.reduce((sum, one) => sum + one, 0) / steps.length);
export const rawSteps = (reading) => (reading.values_mm ?? [reading.value_mm]).map((value) => toSteps(value));
// 0 for anything better than `watch` or not judged, then 1 to 3.
export const severity = (status) => Math.max(0, JUDGED.indexOf(status) - 1);
const worst = (statuses) => JUDGED.findLast((status) => statuses.includes(status));

// What wear is counted from at a point, given the baseline's reading there, if any.
function referenceAt(rule, baseline) {
  const ratio = rule.basis === "ratio";
  const usable = (value) => value !== null && !(ratio && value === 0);
  if (rule.absolute) return [0, "absolute"];
  if (usable(baseline) && !rule.baseline_late) return [baseline, "baseline"];
  if (usable(rule.assumed)) return [rule.assumed, "assumed"];
  if (!rule.needsBaseline) return [0, "zero"];
  return usable(baseline) ? [baseline, "late"] : [null, "missing"];
}

function setReference(rule, point) {
  [point.reference, point.origin] = referenceAt(rule, point.baseline);
  point.thresholds = rule.thresholds;
  if (rule.basis === "ratio") {
    const scaled = ([name, perMm]) => [name, Math.ceil((perMm * point.reference) / STEPS_PER_MM)];
    point.thresholds = point.reference ? Object.fromEntries(Object.entries(rule.thresholds).map(scaled)) : null;
  }
}

function countClearance(rule, point, value) {
  if (point.reference === null) return;
  point.latest_wear = value - point.reference;
  const before = rule.needsBaseline ? point.most_worn - point.reference : point.highest;
  point.highest = Math.max(before ?? -Infinity, point.latest_wear);
}

// A gap has worn at least as much as its readings have dropped, also before its baseline.
function countGap(rule, point, value, isBaseline) {
  const worn = (reading, from) => rule.sign * (reading - from) + 0;
  if (worn(value, point.least_worn) < 0) point.least_worn = value;
  point.greatest_drop = Math.max(point.greatest_drop ?? 0, worn(value, point.least_worn));
  if (point.origin === "missing") {
    if (point.greatest_drop) [point.reference, point.highest] = [point.least_worn, point.greatest_drop];
  } else if (isBaseline && point.origin !== "assumed") {
    point.highest = Math.max(point.greatest_drop, worn(point.most_worn, point.reference));
    point.reference = point.least_worn;
  } else point.highest = Math.max(point.highest ?? -Infinity, worn(value, point.reference));
  if (point.reference !== null) point.latest_wear = worn(value, point.reference);
}

function takeReading(rule, label, value, isBaseline) {
  const known = rule.points.get(label);
  const point = known ?? { baseline: null, most_worn: value, highest: null, before_baseline: null };
  if (isBaseline) point.baseline = value;
  if (isBaseline || !known) setReference(rule, point);
  if (isBaseline && point.origin === "baseline" && !rule.needsBaseline) point.before_baseline = point.highest;
  point.least_worn ??= point.most_worn;
  point.last = value;
  if (rule.sign * (value - point.most_worn) > 0) point.most_worn = value;
  (rule.tilting ? countClearance : countGap)(rule, point, value, isBaseline);
  rule.points.set(label, point);
}

// Why a new baseline may not show the ring as new, or nothing if it is believed.
function baselineDoubt(rule, { measured_at: at, hours }, values) {
  const { doubt, busy_from, most_hours, largest } = rule.new_baseline ?? {};
  const after = (moment) => Date.parse(at) >= Date.parse(moment);
  const busy = most_hours === null || Number(hours) > most_hours;
  if (doubt) return doubt;
  if (after(rule.late_from) || (after(busy_from) && busy)) return "baseline_late";
  return largest && Math.max(...values) > largest ? "baseline_large" : "";
}

function carriedOn(sent, method, pending) {
  const points = new Map(Object.entries(sent.points).map(([label, point]) => [label, { ...point }]));
  const rule = { ...sent, points, latest: null, tilting: method !== "axial_reduction" };
  rule.needsBaseline = !rule.tilting || rule.basis === "ratio";
  rule.baseline_doubt ??= rule.baseline_late ? "baseline_late" : "";
  const spelt = (label) => [...rule.plan, ...points.keys()].find((one) => pointKey(one) === pointKey(label));
  const taken = [];
  for (const measurement of pending.filter((one) => sameMethod(one.method, method))) {
    const isBaseline = Boolean(measurement.baseline) && !rule.has_baseline;
    const labels = measurement.readings.map(({ point }) => spelt(point) ?? String(point));
    const values = measurement.readings.map((one) => meanOf(rawSteps(one)));
    const tooFew = measurement.readings.some((one) => rawSteps(one).length < (rule.repeats ?? 1));
    const farApart = measurement.readings.some((one) => areFarApart(rule, rawSteps(one)));
    if (!rule.plan_is_set && (isBaseline || !rule.plan.length)) rule.plan = labels;
    if (isBaseline) {
      rule.has_baseline = true;
      rule.baseline_doubt = baselineDoubt(rule, measurement, values);
      rule.baseline_late = Boolean(rule.baseline_doubt);
      rule.baseline_setup = measurement.load_setup;
    }
    labels.forEach((label, index) => takeReading(rule, label, values[index], isBaseline));
    const believed = isBaseline && !rule.baseline_late;
    rule.gauge_still = rule.tilting && !rule.preloaded && !believed && !values.some(Boolean);
    rule.latest = { ...measurement, labels, tooFew, farApart };
    if (!tooFew) taken.push([measurement, labels]);
  }
  rule.complete = taken.filter(([, labels]) => rule.plan.every((one) => labels.includes(one))).map(([one]) => one);
  return rule;
}

// The mean of such readings could hide a mistyped one. Only a procedure's quantity has a widest spread.
export function areFarApart(rule, steps) {
  return Math.max(...steps) - Math.min(...steps) > (rule.widest_spread_mm ?? Infinity) * STEPS_PER_MM + 1e-6;
}

function pointStatus(rule, { reference, origin, thresholds, highest, latest_wear, most_worn, last }) {
  if (reference === null) return "no_baseline";
  if (!thresholds) return "no_limit";
  if (highest >= thresholds.limit) return "limit_reached";
  if (highest >= thresholds.plan) return "plan_replacement";
  if (highest >= thresholds.watch) return "watch";
  if (origin === "missing") return "no_baseline"; // a drop never shows that the ring is sound
  const wentBack = latest_wear < rule.least_wear || rule.sign * (most_worn - last) >= thresholds.drop;
  return wentBack ? "check_reading" : "ok";
}

function provisionalReasons(rule, governing) {
  const { labels, tooFew, farApart, load_setup, gauge_resolution_mm } = rule.latest;
  const setup = plainWords(rule.baseline_setup);
  const origins = new Set([...rule.points.values()].map((point) => point.origin));
  const applies = {
    baseline_missing: (origins.has("zero") || origins.has("missing")) && !rule.baseline_late,
    [rule.baseline_doubt]: !rule.absolute && rule.baseline_late,
    baseline_assumed: origins.has("assumed"),
    before_baseline: governing && rule.points.get(governing.point).before_baseline === governing.wear,
    point_missing: rule.plan.some((label) => !labels.includes(label)),
    too_few_readings: tooFew,
    readings_far_apart: farApart,
    point_unknown: labels.some((label) => !rule.plan.includes(label)),
    setup_differs: setup && plainWords(load_setup) !== setup,
    gauge_coarse: toSteps(gauge_resolution_mm ?? 0) > rule.coarsest_gauge,
    limit_derived: rule.basis === "derived",
  };
  return Object.keys(applies).filter((reason) => applies[reason]);
}

export function judgeMethod(sent, method, pending) {
  const rule = carriedOn(sent, method, pending);
  const order = new Set([...rule.plan.filter((label) => rule.points.has(label)), ...rule.points.keys()]);
  const points = [...order].map((label) => {
    const point = rule.points.get(label);
    const [wear, limit] = [point.highest, point.thresholds?.limit ?? null];
    const share = wear !== null && limit ? wear / limit : null;
    return {
      point: label,
      wear,
      limit,
      share,
      status: pointStatus(rule, point),
      baseline: point.baseline,
      last: point.last,
    };
  });
  const [governing] = points.filter((one) => one.wear !== null).sort((a, b) => b.share - a.share || b.wear - a.wear);

  let status = worst(points.map((one) => one.status));
  const hidden = [...rule.points].some(
    ([label, point]) => point.origin === "late" || (point.origin === "missing" && rule.plan.includes(label)),
  );
  if (!points.length) status = "no_data";
  else if (rule.basis === "none") status = "no_limit";
  else if (!status || (hidden && JUDGED.indexOf(status) < JUDGED.indexOf("watch"))) status = "no_baseline";
  if (status === "ok" && rule.gauge_still) status = "check_reading";
  const unjudged = (label) => rule.points.get(label).origin === "missing" && !rule.plan.includes(label);

  return {
    method,
    status,
    point: governing?.point ?? null,
    wear: governing?.wear ?? null,
    limit: governing ? governing.limit : rule.basis === "ratio" ? null : (rule.thresholds?.limit ?? null),
    share: governing?.share ?? null,
    reasons: rule.latest ? provisionalReasons(rule, governing) : rule.reasons,
    origin: governing && rule.points.get(governing.point).origin,
    gaugeStill: Boolean(rule.gauge_still),
    pointUnjudged: Boolean(rule.latest?.labels.some(unjudged)),
    latest: rule.latest, // these two are of the pending measurements
    complete: rule.complete,
    required: Boolean(rule.required),
    dropped: Boolean(rule.dropped),
    completeOnServer: rule.last_complete,
    plan: rule.plan,
    has_baseline: rule.has_baseline,
    points: Object.fromEntries(points.map((one) => [one.point, one])),
  };
}

// The procedure's quantities that have never been measured, once something else has.
export function unmeasured(verdicts) {
  const begun = verdicts.some((one) => one.status !== "no_data" && !one.dropped);
  return verdicts.filter((one) => begun && one.required && one.status === "no_data");
}

// `pending`: the payloads of this bearing's measurements that the pack does not hold yet, oldest first.
export function judge(bearing, pending = []) {
  const all = Object.keys(bearing.wear).map((method) => judgeMethod(bearing.wear[method], method, pending));
  const verdicts = all.filter((one) => !one.dropped);
  const judged = verdicts.filter((one) => JUDGED.includes(one.status));
  const inUse = verdicts.filter((one) => one.status !== "no_data");
  const [governing] = judged.length
    ? [...judged].sort((a, b) => JUDGED.indexOf(b.status) - JUDGED.indexOf(a.status) || b.share - a.share)
    : [...(inUse.length ? inUse : verdicts)].sort((a, b) => UNJUDGED.indexOf(a.status) - UNJUDGED.indexOf(b.status));
  const reasons = [...new Set([governing, ...judged].flatMap((one) => one.reasons))];
  if (unmeasured(verdicts).length) reasons.push("quantity_missing");
  const provisional = reasons.length > 0;
  const methods = Object.fromEntries(all.map((one) => [one.method, one]));
  return { ...governing, reasons, provisional, methods };
}

// A slipped decimal point moves a reading far further than wear does between two visits.
export function implausible(bearing, method, label, steps, pending = []) {
  const rule = carriedOn(bearing.wear[method], method, pending);
  const point = rule.points.get(label);
  const limit = (point?.thresholds ?? (rule.basis === "ratio" ? null : rule.thresholds))?.limit ?? 2 * STEPS_PER_MM;
  const expected = point?.last ?? (rule.tilting ? 0 : null);
  if (expected === null) return false;
  const jump = point ? Math.max(limit / 2, LEAST_JUMP) : 2 * limit;
  return Math.abs(steps - expected) > jump || (Boolean(point) && steps * 4 < expected);
}
