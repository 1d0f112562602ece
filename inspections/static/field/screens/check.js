// Backlash, gear wear, flatness, the hardness gap and grease samples.
import { checkResult, GEAR_CHECKS } from "../causes/checks.js";
import { tell } from "../ui/dialogs.js";
import { button, card, fill, h, heading, live, put, soft } from "../ui/dom.js";
import { choice, numberField, textField, yesOrNo } from "../ui/fields.js";
import { badge, length, usualUnit, words } from "../ui/words.js";
import { stepsToMm, toSteps } from "../verdict.js";
import { openDraft } from "../visit/draft.js";
import { placeOf } from "../visit/standing.js";

const MEASURED = [...GEAR_CHECKS, "flatness"];

export function checkBadge(bearing, payload) {
  const result = checkResult(bearing, payload);
  if (result === "unknown") return badge("unknown", gettext("Not judged: no limit is known"));
  return result === "pass" ? badge("ok", gettext("Passed")) : badge("overdue", gettext("Failed"));
}

function allowedText(allowed, unit) {
  if (!allowed) return soft(gettext("No limit is known for this bearing."));
  const show = (mm) => mm != null && length(toSteps(String(mm), "mm"), unit);
  const range = { low: show(allowed.low_mm), high: show(allowed.high_mm) };
  const between = range.high ? gettext("Allowed: %(low)s to %(high)s") : gettext("Allowed: at least %(low)s");
  const text = range.low ? between : gettext("Allowed: up to %(high)s");
  return [h("p", { class: "action" }, fill(text, range)), soft(allowed.source)];
}

export async function checkScreen(bearing) {
  const title = gettext("Other checks");
  const draft = await openDraft(bearing, "check", title, { kind: null, unit: usualUnit(), answers: {} });
  const { values } = draft;
  const answer = () => (values.answers[values.kind] ??= { value: "", passed: null, sample: "" });
  const payload = () => ({
    kind: values.kind,
    value_mm: answer().value ? stepsToMm(toSteps(answer().value, values.unit)) : null,
    passed: answer().passed,
    sample: answer().sample,
    note: values.note,
  });
  const result = live(
    () => values.kind && answer().value && h("div", { class: "verdict" }, checkBadge(bearing, payload())),
  );
  function changed() {
    draft.changed();
    result.update();
  }

  function fieldsFor(kind) {
    if (kind === "grease_sample")
      return textField(gettext("Label on the jar"), answer(), "sample", changed, { max: 100 });
    if (!MEASURED.includes(kind)) return choice(words().checks[kind], answer(), "passed", yesOrNo(), changed);
    return [
      allowedText(bearing.allowed[kind], values.unit),
      numberField(gettext("Measured"), answer(), "value", changed, { unit: values.unit, digits: 2 }),
      !bearing.allowed[kind] &&
        choice(gettext("Acceptable, as you judge it"), answer(), "passed", yesOrNo(), changed, { optional: true }),
    ];
  }
  const fields = h("div", { class: "stack" }, values.kind && fieldsFor(values.kind));
  function picked() {
    put(fields, fieldsFor(values.kind));
    changed();
  }

  function missing() {
    if (!values.kind) return gettext("Choose a check.");
    if (MEASURED.includes(values.kind)) return !answer().value && gettext("Give the measured value.");
    return values.kind === "hardness_gap" && answer().passed === null && gettext("Answer yes or no.");
  }
  const save = () =>
    missing()
      ? tell(gettext("Not saved yet"), missing())
      : draft.save("condition_check", (at) => ({ ...payload(), checked_at: at }));
  const kinds = Object.entries(words().checks).filter(([kind]) => bearing.geared || !GEAR_CHECKS.includes(kind));
  const body = h(
    "div",
    { class: "columns" },
    card(choice(gettext("Check"), values, "kind", kinds, picked, { style: "stack" })),
    card(fields, result.node, textField(gettext("Note"), values, "note", changed), draft.photos, draft.discard),
  );
  const footer = h("div", { class: "footer" }, button(gettext("Save"), save, "primary big"));
  return { node: h("div", { class: "stack" }, heading(draft.back, title, placeOf(bearing)), body, footer) };
}
