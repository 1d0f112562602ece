// The fields of a record that is being corrected. They guard against a slip as those of a new record do.
import { now } from "../data.js";
import { momentOf } from "../causes/cause.js";
import { boltPicker } from "../ui/bolt_picker.js";
import { ask, askNumber } from "../ui/dialogs.js";
import { button, fill, h, live, soft } from "../ui/dom.js";
import { choice, numberField, textField, yesOrNo } from "../ui/fields.js";
import { CM3_PER, greaseUnit, length, ringNames, timeText, usualUnit, words } from "../ui/words.js";
import { implausible, judge, sameMethod, showSteps, stepsToMm, toSteps } from "../verdict.js";
import { readingLabel } from "../visit/manual_test.js";
import { bearingById, machineById, pendingMeasurements } from "../visit/standing.js";
import { canTakeBaseline } from "./review.js";

export const TIMES = ["measured_at", "done_at", "checked_at", "found_at", "read_at", "signed_at"];

function onTabletClock(moment) {
  const time = new Date(moment);
  return new Date(time - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

// A length is converted back only when it is changed, so that the others keep their exact values.
// `isBelieved` is given the typed text and its unit.
function lengthField(label, owner, key, changed, { isBelieved = () => true, about = null } = {}) {
  const unit = usualUnit();
  const shown = () => (owner[key] ? showSteps(toSteps(owner[key]), unit) : "");
  async function edit() {
    let text = await askNumber(label, { unit, value: shown() });
    while (text && text !== shown() && !(await isBelieved(text, unit))) text = await askNumber(label, { unit });
    if (text === undefined || text === shown()) return;
    owner[key] = text ? stepsToMm(toSteps(text, unit)) : null;
    field.update();
    changed();
  }
  const value = () => h("b", {}, shown() ? `${shown()} ${unit}` : gettext("Enter"));
  const field = live(() => button([h("span", {}, label, about && h("small", {}, about)), value()], edit, "spread"));
  return field.node;
}

// How the measurement's method stands on the tablet, this record included. Nothing if its ring has gone.
function wearOf({ bearing: id, method }) {
  const bearing = bearingById(id);
  if (!bearing || !method) return null;
  const pending = pendingMeasurements(bearing);
  const verdict = Object.values(judge(bearing, pending).methods).find((one) => sameMethod(one.method, method));
  return verdict && { bearing, pending, verdict };
}

function readingFields(reading, wear, gauge, changed) {
  const { point, values_mm: values } = reading;
  let doubted = null;
  async function isBelieved(text, unit) {
    if (!(await gauge.canShow(text, unit))) return false;
    const steps = toSteps(text, unit);
    if (!wear || doubted === steps || !implausible(wear.bearing, wear.verdict.method, point, steps, wear.pending)) {
      return true;
    }
    doubted = steps;
    const facts = { point, value: length(steps, unit) };
    await ask(
      fill(gettext("Type point %(point)s again"), facts),
      fill(gettext("%(value)s is far from the latest reading there. The same value again is kept."), facts),
      [[gettext("Type it again"), true]],
    );
    return false;
  }
  const baseline = wear?.verdict.points[point]?.baseline;
  const about = baseline != null && fill(gettext("Baseline: %(value)s"), { value: length(baseline, usualUnit()) });
  const field = (label, owner, key) => lengthField(label, owner, key, changed, { isBelieved, about });
  if (!values) return field(fill(gettext("Point %(point)s"), { point }), reading, "value_mm");
  return values.map((_, index) => field(readingLabel(point, index + 1), values, index));
}

function timeField(payload, changed) {
  const name = TIMES.find((one) => one in payload);
  const shown = { time: onTabletClock(payload[name]) };
  function edited() {
    if (!Number.isNaN(Date.parse(shown.time))) payload[name] = new Date(shown.time).toISOString();
    changed();
  }
  const field = textField(gettext("Time, in this tablet's time zone"), shown, "time", edited, {
    max: 30,
    type: "datetime-local",
  });
  function setToNow() {
    payload[name] = now().toISOString();
    field.querySelector("input").value = onTabletClock(now());
    changed();
  }
  return [field, button(gettext("Set the time to now"), setToNow)];
}

function amountField(payload, changed) {
  const unit = greaseUnit();
  const shown = { amount: payload.grease_cm3 && String(Number((payload.grease_cm3 / CM3_PER[unit]).toFixed(1))) };
  function edited() {
    payload.grease_cm3 = shown.amount ? (shown.amount * CM3_PER[unit]).toFixed(1) : null;
    changed();
  }
  return numberField(gettext("Amount"), shown, "amount", edited, { unit, digits: 6, decimals: 1 });
}

function boltFields(payload, changed) {
  if (!["bolt_check", "bolt_replacement"].includes(payload.task)) return null;
  const titles = { loose_bolts: gettext("%(ring)s, loose"), replaced_bolts: gettext("%(ring)s, replaced") };
  function picker(name, [ring, ringName]) {
    const chosen = [...(payload[name]?.[ring] ?? [])];
    const count = bearingById(payload.bearing)?.bolts[ring];
    function picked() {
      payload[name] = { ...payload[name], [ring]: [...chosen] };
      changed();
    }
    // A bolt that the drawn ring lacks could not be unpicked.
    const fits = chosen.every((bolt) => bolt <= count);
    return boltPicker({ title: fill(titles[name], { ring: ringName }), count: fits && count, chosen, changed: picked });
  }
  const rings = (name) =>
    h(
      "div",
      { class: "rings" },
      Object.entries(ringNames()).map((ring) => picker(name, ring)),
    );
  const open = payload.task === "bolt_replacement" || Object.values(payload.replaced_bolts ?? {}).flat().length > 0;
  return [
    rings("loose_bolts"),
    h("details", { open }, h("summary", {}, gettext("Bolts that you replaced")), rings("replaced_bolts")),
  ];
}

function symptomField(payload, changed) {
  const symptoms = Object.entries(words().symptoms).map(([code, { label }]) => [code, label]);
  return (
    "found_at" in payload && choice(gettext("What you found"), payload, "kind", symptoms, changed, { style: "stack" })
  );
}

// `payload` is a copy of the entry's, and is changed in place.
export function fields(entry, payload, changed, { timeIsFixed, gauge }) {
  const flag = (name, label) => payload[name] != null && choice(label, payload, name, yesOrNo(), changed);
  const text = (name, label, max) => name in payload && textField(label, payload, name, changed, { max });
  const wear = wearOf(payload);
  const mayBeBaseline =
    entry.payload.baseline || payload.baseline || (wear && canTakeBaseline(wear.bearing, wear.verdict));
  return [
    payload.readings?.map((one) => readingFields(one, wear, gauge, changed)),
    entry.payload.value_mm != null && lengthField(gettext("Measured"), payload, "value_mm", changed),
    boltFields(payload, changed),
    symptomField(payload, changed),
    flag("stops", gettext("The machine must stop")),
    mayBeBaseline && flag("baseline", gettext("This is the baseline")),
    flag("passed", gettext("Passed")),
    "grease_cm3" in payload && amountField(payload, changed),
    "hours" in payload &&
      numberField(gettext("Hour meter"), payload, "hours", changed, { unit: "h", digits: 7, decimals: 2 }),
    flag("new_meter", gettext("It is a new meter")),
    timeIsFixed ? soft(timeText(momentOf(payload), machineById(entry.machine))) : timeField(payload, changed),
    text("grease", gettext("Grease"), 100),
    text("gauge", gettext("Gauge"), 100),
    text("load_setup", gettext("Load set-up"), 200),
    text("sample", gettext("Label on the jar"), 100),
    text("name", gettext("Name"), 100),
    text("note", gettext("Note"), 2000),
    text("detail", gettext("Note"), 2000),
  ];
}
