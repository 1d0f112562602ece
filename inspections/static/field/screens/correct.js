// Shows a person their own record, and lets them put it right.
import {
  correct,
  deleteDraft,
  discard,
  dropRefusedPhotos,
  entries,
  howToCorrect,
  loadDraft,
  saveDraft,
  state,
} from "../data.js";
import { ask, tell } from "../ui/dialogs.js";
import { button, card, fill, go, h, heading, live, notice, put, soft } from "../ui/dom.js";
import { textField } from "../ui/fields.js";
import { notSaved, quietly } from "../visit/draft.js";
import { openGauge } from "../visit/gauge.js";
import { carriersOf, correctHours, correctVisitHours } from "../visit/wrong_meter.js";
import { fields, TIMES } from "./correct_fields.js";
import { outboxScreen, problemsOf, saveToFile } from "./outbox.js";

const toOutbox = () => go("#/outbox", { replace: true });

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

const differing = (payload, from) =>
  Object.fromEntries(
    Object.entries(payload).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(from[name])),
  );

// Only the changes are stored, because the record's hours or ring may be put right elsewhere meanwhile.
async function editor(entry, draftKey) {
  const { id } = entry;
  const stored = await loadDraft(draftKey);
  // An earlier version stored the whole payload.
  const draft = { ...structuredClone(entry.payload), ...(stored?.changes ?? stored) };
  const gauge = await openGauge(() => draft.gauge ?? "");
  const changes = () => differing(draft, { ...entry.payload, reason: "" });
  const isChanged = () => Object.keys(changes()).length > 0;
  const unsaved = live(() => isChanged() && notice("warning", gettext("Your changes are not saved yet.")));
  function changed() {
    const label = fill(gettext("Correction of %(label)s"), entry);
    quietly(
      isChanged() ? saveDraft(draftKey, { route: `#/outbox/${id}`, label, changes: changes() }) : deleteDraft(draftKey),
    );
    unsaved.update();
  }
  const needsReason = howToCorrect(id) === "with_reason";
  const reason = h("div", {}, needsReason && reasonField(draft, changed));

  async function save() {
    const { reason: why = "", ...payload } = withoutBlanks(draft);
    const moment = TIMES.find((name) => name in payload);
    if (howToCorrect(id) === "with_reason") payload[moment] = entry.payload[moment];
    const isBlank = payload.readings?.length === 0 || (entry.payload.value_mm != null && payload.value_mm === null);
    if (isBlank || (entry.kind === "meter_reading" && payload.hours === null)) {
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
      reason.querySelector("textarea").focus();
      reason.scrollIntoView({ block: "center" });
    } catch (error) {
      await tell(gettext("Not saved"), error.message);
    }
  }

  return [
    card(fields(entry, draft, changed, { timeIsFixed: needsReason || Boolean(entry.amends), gauge })),
    reason,
    h(
      "div",
      { class: "footer stack" },
      unsaved.node,
      button(entry.state === "refused" ? gettext("Send again") : gettext("Save the correction"), save, "primary big"),
    ),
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
    body = await editor(entry, draftKey);
  } else {
    const closed = gettext("This record can no longer be corrected here. Ask a planner to void it.");
    const values = fields(entry, structuredClone(entry.payload), () => {}, { timeIsFixed: true });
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
