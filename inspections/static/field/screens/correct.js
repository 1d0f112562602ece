// Mends a record that the server refused, and sends it again.
import { deleteDraft, discard, dropRefusedPhotos, entries, loadDraft, now, queue, saveDraft, state } from "../data.js";
import { ask, tell } from "../ui/dialogs.js";
import { button, card, fill, go, h, heading } from "../ui/dom.js";
import { choice, numberField, textField, yesOrNo } from "../ui/fields.js";
import { ringNames, usualUnit } from "../ui/words.js";
import { showSteps, stepsToMm, toSteps } from "../verdict.js";
import { notSaved, quietly } from "../visit/draft.js";
import { outboxScreen, problemsOf, saveToFile } from "./outbox.js";

const TIMES = ["measured_at", "done_at", "checked_at", "found_at", "read_at", "signed_at"];

function onTabletClock(moment) {
  const time = new Date(moment);
  return new Date(time - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

// A length is converted back only when it is edited, so that the others keep their exact values.
function lengthField(label, owner, changed) {
  const unit = usualUnit();
  const shown = { value: owner.value_mm && showSteps(toSteps(owner.value_mm, "mm"), unit) };
  function edited() {
    owner.value_mm = shown.value ? stepsToMm(toSteps(shown.value, unit)) : null;
    changed();
  }
  return numberField(label, shown, "value", edited, { unit });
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

function boltFields(payload, changed) {
  const titles = { loose_bolts: gettext("%(ring)s, loose"), replaced_bolts: gettext("%(ring)s, replaced") };
  return Object.entries(titles).map(([name, title]) =>
    Object.entries(payload[name] ?? {}).map(([ring, bolts]) =>
      [...bolts].map((bolt) => {
        const kept = { answer: true };
        function edited() {
          payload[name][ring] = payload[name][ring].filter((one) => one !== bolt).concat(kept.answer ? [bolt] : []);
          changed();
        }
        return choice(`${fill(title, { ring: ringNames()[ring] })}: ${bolt}`, kept, "answer", yesOrNo(), edited);
      }),
    ),
  );
}

function fields(payload, changed) {
  const number = (name, label, options) => name in payload && numberField(label, payload, name, changed, options);
  const flag = (name, label) => payload[name] != null && choice(label, payload, name, yesOrNo(), changed);
  const text = (name, label, max) => name in payload && textField(label, payload, name, changed, { max });
  return [
    payload.readings?.map((one) => lengthField(fill(gettext("Point %(point)s"), one), one, changed)),
    payload.value_mm != null && lengthField(gettext("Measured"), payload, changed),
    number("hours", gettext("Hour meter"), { unit: "h", digits: 7, decimals: 2 }),
    flag("new_meter", gettext("It is a new meter")),
    timeField(payload, changed),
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
  if (tidy.readings) tidy.readings = tidy.readings.filter((one) => one.value_mm !== null);
  return tidy;
}

export async function correctScreen(id) {
  const entry = entries().find((one) => one.id === id && one.state === "refused" && one.madeBy.id === state().user.id);
  if (!entry) return outboxScreen();
  const draftKey = `correction:${id}`;
  const payload = (await loadDraft(draftKey)) ?? structuredClone(entry.payload);
  const done = () => go("#/outbox", { replace: true });
  const { kind, visit, label, machine, bearing } = entry;
  const resend = () =>
    queue({ id, kind, payload: withoutBlanks(payload), visit, label, machine, bearing }, { draftKey }).then(
      done,
      notSaved,
    );

  async function remove() {
    await saveToFile();
    const text = gettext("It has been saved to a file. Check that you have the file, and give it to a planner.");
    if (
      !(await ask(gettext("Remove it from this tablet?"), text, [
        [gettext("Keep it"), false],
        [gettext("Remove"), true],
      ]))
    )
      return;
    try {
      await discard(id);
      await deleteDraft(draftKey);
      done();
    } catch (error) {
      await tell(gettext("Not removed"), error.message);
    }
  }

  // With an answer, the record itself has arrived and only a photo was refused.
  const mend = entry.answer
    ? button(gettext("Drop the refused photos"), () => dropRefusedPhotos(id).then(done, notSaved), "primary big")
    : [
        card(fields(payload, () => quietly(saveDraft(draftKey, payload)))),
        button(gettext("Send again"), resend, "primary big"),
      ];
  const top = heading("#/outbox", gettext("Correct a record"), label);
  return {
    node: h(
      "div",
      { class: "stack narrow" },
      top,
      problemsOf(entry),
      mend,
      button(gettext("Save to a file and remove"), remove, "quiet"),
    ),
  };
}
