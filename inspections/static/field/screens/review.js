// The last look at a measurement before it is saved.
import { now } from "../data.js";
import { tell } from "../ui/dialogs.js";
import { afterDoubleTap, button, card, fill, h, notice, soft } from "../ui/dom.js";
import { choice } from "../ui/fields.js";
import { length } from "../ui/words.js";
import { showSteps } from "../verdict.js";

// A tilting clearance is judged from zero when its baseline comes too late, so the question would only mislead.
export function canTakeBaseline(bearing, verdict) {
  if (verdict.has_baseline) return false;
  const { basis, new_baseline: terms, late_from: lateFrom } = bearing.wear[verdict.method];
  if (verdict.method === "axial_reduction" || basis === "ratio") return true;
  return !terms?.doubt && now() < new Date(lateFrom);
}

function baselineQuestion({ values, changed }) {
  const answers = [
    [true, gettext("Yes, the baseline")],
    [false, gettext("No, a later measurement")],
  ];
  return card(
    choice(gettext("Is this the baseline?"), values, "baseline", answers, changed),
    soft(gettext("Wear is counted from the baseline. Only a new or unworn bearing gives a true one.")),
  );
}

// `points` are {name, unit, steps, raw, tooFew, farApart, baseline, last, withdrawn}. `edit` is given the index of one.
export function review({ points, setUp, asksBaseline, draft, edit, save }) {
  const line = ({ name, unit, steps, raw, baseline, last }, index) => {
    const label = { "aria-label": fill(gettext("Change point %(point)s"), { point: name }) };
    const reading = steps === null ? gettext("Not read") : length(steps, unit);
    return h(
      "tr",
      {},
      h("th", { scope: "row" }, name),
      [baseline, last].map((value) => h("td", {}, length(value, unit))),
      h(
        "td",
        {},
        button([reading, h("span", { class: "soft" }, "✎")], () => edit(index), "spread", label),
        raw.length > 1 &&
          soft(fill(gettext("Mean of %(readings)s"), { readings: raw.map((one) => showSteps(one, unit)).join(" / ") })),
      ),
    );
  };
  const titles = [gettext("Point"), gettext("Baseline"), gettext("Last"), gettext("Now")];
  const table = h(
    "table",
    { class: "review" },
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        titles.map((title) => h("th", { scope: "col" }, title)),
      ),
    ),
    h("tbody", {}, points.map(line)),
  );
  const missing = points.filter(({ steps }) => steps === null).map(({ name }) => name);
  const withdrawn = points
    .flatMap(({ name, withdrawn: values, unit }) =>
      values.map((steps) => ({ point: name, value: length(steps, unit) })),
    )
    .map((facts) => notice("warning", fill(gettext("At point %(point)s you typed %(value)s before."), facts)));
  const short = points.filter(({ steps, tooFew }) => steps !== null && tooFew).map(({ name }) => name);
  const apart = points.filter(({ farApart }) => farApart).map(({ name }) => name);
  const finish = () =>
    asksBaseline && draft.values.baseline === null
      ? tell(gettext("Not saved yet"), gettext("Say whether this is the baseline."))
      : save();
  return [
    asksBaseline && baselineQuestion(draft),
    missing.length > 0 &&
      notice("warning", fill(gettext("Not read: %(points)s. The task stays open."), { points: missing.join(", ") })),
    short.length > 0 &&
      notice(
        "warning",
        fill(gettext("Too few readings at: %(points)s. The task stays open."), { points: short.join(", ") }),
      ),
    apart.length > 0 &&
      notice(
        "warning",
        fill(gettext("The readings are far apart at: %(points)s. Check each one."), { points: apart.join(", ") }),
      ),
    withdrawn,
    card(table, setUp && soft(setUp)),
    h("div", { class: "footer" }, afterDoubleTap(button(gettext("Save"), finish, "primary big"))),
  ];
}
