// Shows a person their own record, and lets them put it right.
import {
  correct,
  deleteDraft,
  discard,
  dropRefusedPhotos,
  entries,
  howToCorrect,
  loadDraft,
  now,
  saveDraft,
  state,
} from "../data.js";
import { ask, tell } from "../ui/dialogs.js";
import { button, card, fill, go, h, heading, put, soft } from "../ui/dom.js";
import { choice, numberField, textField, yesOrNo } from "../ui/fields.js";
import { ringNames, timeText, usualUnit, words } from "../ui/words.js";
import { showSteps, stepsToMm, toSteps } from "../verdict.js";
import { momentOf } from "../causes/cause.js";
import { notSaved, quietly } from "../visit/draft.js";
import { readingLabel } from "../visit/manual_test.js";
import { machineById } from "../visit/standing.js";
import { carriersOf, correctHours, correctVisitHours } from "../visit/wrong_meter.js";
import { outboxScreen, problemsOf, saveToFile } from "./outbox.js";

const TIMES = ["measured_at", "done_at", "checked_at", "found_at", "read_at", "signed_at"];

const toOutbox = () => go("#/outbox", { replace: true });

function onTabletClock(moment) {
  const time = new Date(moment);
  return new Date(time - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

// A length is converted back only when it is edited, so that the others keep their exact values.
function lengthField(label, owner, changed, key = "value_mm") {
  const unit = usualUnit();
  const shown = { value: owner[key] && showSteps(toSteps(owner[key], "mm"), unit) };
  function edited() {
    owner[key] = shown.value ? stepsToMm(toSteps(shown.value, unit)) : null;
    changed();
  }
  return numberField(label, shown, "value", edited, { unit });
}

function readingFields(reading, changed) {
  const { point, values_mm: values } = reading;
  if (!values) return lengthField(fill(gettext("Point %(point)s"), { point }), reading, changed);
  return values.map((_, index) => lengthField(readingLabel(point, index + 1), values, changed, index));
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

// Bolts are typed by number, so that one that was missed can be added.
function boltFields(payload, changed) {
  if (!["bolt_check", "bolt_replacement"].includes(payload.task)) return null;
  const titles = { loose_bolts: gettext("%(ring)s, loose"), replaced_bolts: gettext("%(ring)s, replaced") };
  return Object.entries(titles).map(([name, title]) =>
    Object.entries(ringNames()).map(([ring, ringName]) => {
      const typed = { numbers: (payload[name]?.[ring] ?? []).join(", ") };
      function edited() {
        const numbers = [...new Set((typed.numbers.match(/\d+/g) ?? []).map(Number))];
        const rings = Object.entries({ ...payload[name], [ring]: numbers }).filter(([, bolts]) => bolts.length);
        payload[name] = Object.fromEntries(rings);
        changed();
      }
      return textField(fill(title, { ring: ringName }), typed, "numbers", edited, { max: 200 });
    }),
  );
}

function symptomField(payload, changed) {
  const symptoms = Object.entries(words().symptoms).map(([code, { label }]) => [code, label]);
  return "found_at" in payload && choice(gettext("What you found"), payload, "kind", symptoms, changed);
}

function fields(payload, changed, { timeIsFixed, machine }) {
  const number = (name, label, options) => name in payload && numberField(label, payload, name, changed, options);
  const flag = (name, label) => payload[name] != null && choice(label, payload, name, yesOrNo(), changed);
  const text = (name, label, max) => name in payload && textField(label, payload, name, changed, { max });
  return [
    payload.readings?.map((one) => readingFields(one, changed)),
    payload.value_mm != null && lengthField(gettext("Measured"), payload, changed),
    number("hours", gettext("Hour meter"), { unit: "h", digits: 7, decimals: 2 }),
    flag("new_meter", gettext("It is a new meter")),
    timeIsFixed ? soft(timeText(momentOf(payload), machine)) : timeField(payload, changed),
    symptomField(payload, changed),
    flag("stops", gettext("The machine must stop")),
    flag("baseline", gettext("This is the baseline")),
    flag("passed", gettext("Passed")),
    number("grease_cm3", gettext("Amount"), { unit: "cm³", digits: 6, decimals: 1 }),
    boltFields(payload, changed),
    text("grease", gettext("Grease"), 100),
    text("gauge", gettext("Gauge"), 100),
    text("load_setup", gettext("Load set-up"), 200),
    text("sample", gettext("Label on the jar"), 100),
    text("name", gettext("Name"), 100),
    text("note", gettext("Note"), 2000),
    text("detail", gettext("Note"), 2000),
  ];
}

function withoutBlanks(payload) {
  const tidy = { ...payload };
  for (const name of ["hours", "grease_cm3"]) if (tidy[name] === "") tidy[name] = null;
  if (tidy.readings) {
    tidy.readings = tidy.readings
      .map((one) => (one.values_mm ? { ...one, values_mm: one.values_mm.filter((value) => value !== null) } : one))
      .filter((one) => one.value_mm !== null && one.values_mm?.length !== 0);
  }
  return tidy;
}

async function remove(id, draftKey) {
  await saveToFile();
  const text = gettext("It has been saved to a file. Check that you have the file, and give it to a planner.");
  const answers = [
    [gettext("Keep it"), false],
    [gettext("Remove"), true],
  ];
  if (!(await ask(gettext("Remove it from this tablet?"), text, answers))) return;
  try {
    await discard(id);
    await deleteDraft(draftKey);
    toOutbox();
  } catch (error) {
    await tell(gettext("Not removed"), error.message);
  }
}

function reasonField(draft, changed) {
  return card(
    h(
      "p",
      {},
      gettext("The office may have this record. It stays there as voided, and your correction takes its place."),
    ),
    textField(gettext("Reason for the correction"), draft, "reason", changed, { max: 500 }),
  );
}

function editor(entry, draft, draftKey) {
  const { id } = entry;
  const changed = () => quietly(saveDraft(draftKey, draft));
  const needsReason = howToCorrect(id) === "with_reason";
  const reason = h("div", {}, needsReason && reasonField(draft, changed));

  async function save() {
    const { reason: why = "", ...payload } = withoutBlanks(draft);
    const moment = TIMES.find((name) => name in payload);
    if (howToCorrect(id) === "with_reason") payload[moment] = entry.payload[moment];
    if (payload.readings?.length === 0 || (entry.kind === "meter_reading" && payload.hours === null)) {
      return tell(gettext("Not saved"), gettext("Give the reading."));
    }
    if (entry.state !== "refused" && JSON.stringify(payload) === JSON.stringify(entry.payload)) {
      return tell(gettext("Not saved"), gettext("Nothing has been changed."));
    }
    const newHours = payload.hours != null && entry.payload.hours != null && payload.hours !== entry.payload.hours;
    const carriers = newHours ? carriersOf({ id: entry.machine }, entry.payload.hours) : [];
    const others = carriers.filter((other) => other.id !== id && other.visit && other.visit === entry.visit);
    try {
      const saved = await correct(id, payload, { reason: why, draftKey });
      if (saved && newHours)
        await correctHours(others, payload.hours).then(() => correctVisitHours(entry, payload.hours));
      if (saved) return entry.state === "refused" ? toOutbox() : go(`#/saved/${saved}`, { replace: true });
      // It may have been sent while this screen was open.
      put(reason, reasonField(draft, changed));
      await tell(gettext("Not saved"), gettext("Give the reason for the correction."));
    } catch (error) {
      await tell(gettext("Not saved"), error.message);
    }
  }

  return [
    card(
      fields(draft, changed, {
        timeIsFixed: needsReason || Boolean(entry.amends),
        machine: machineById(entry.machine),
      }),
    ),
    reason,
    button(entry.state === "refused" ? gettext("Send again") : gettext("Save the correction"), save, "primary big"),
  ];
}

export async function correctScreen(id) {
  const entry = entries().find((one) => one.id === id && one.madeBy.id === state().user.id);
  if (!entry) return outboxScreen();
  const draftKey = `correction:${id}`;
  const refused = entry.state === "refused";
  let body;
  if (refused && entry.answer) {
    // The record itself has arrived, and only a photo was refused.
    body = button(
      gettext("Drop the refused photos"),
      () => dropRefusedPhotos(id).then(toOutbox, notSaved),
      "primary big",
    );
  } else if (howToCorrect(id)) {
    body = editor(entry, (await loadDraft(draftKey)) ?? structuredClone(entry.payload), draftKey);
  } else {
    const closed = gettext("This record can no longer be corrected here. Ask a planner to void it.");
    const values = fields(structuredClone(entry.payload), () => {}, {
      timeIsFixed: true,
      machine: machineById(entry.machine),
    });
    body = [
      soft(entry.superseded ? gettext("A correction takes its place.") : closed),
      h("fieldset", { disabled: true }, card(values)),
    ];
  }
  return {
    node: h(
      "div",
      { class: "stack narrow" },
      heading("#/outbox", gettext("Correct a record"), entry.label),
      problemsOf(entry),
      body,
      refused && button(gettext("Save to a file and remove"), () => remove(id, draftKey), "quiet"),
    ),
  };
}
