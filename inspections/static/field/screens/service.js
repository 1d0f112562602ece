import { state } from "../data.js";
import { tell } from "../ui/dialogs.js";
import { button, card, h, heading, live, notice, soft } from "../ui/dom.js";
import { choice, numberField, pressable, textField } from "../ui/fields.js";
import { taskFigures } from "../ui/figures.js";
import { CM3_PER, greaseUnit, words } from "../ui/words.js";
import { openDraft } from "../visit/draft.js";
import { placeOf } from "../visit/standing.js";
import { taskKind } from "../visit/task_kinds.js";
import { bolting } from "./bolts.js";
import { homeScreen } from "./home.js";

const squeezed = (name) =>
  name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

function greaseWarning(bearing, task, listed, name) {
  const typed = squeezed(name);
  const withoutBrand = (one) => squeezed(one.replace(/^\S+ /, ""));
  if (!typed || listed.some((one) => typed === squeezed(one) || typed === withoutBrand(one))) return null;
  const molybdenum = /mos2|moly|molub/.test(
    typed.replace(/(no|non|without)(mos2|moly)|(mos2|moly|molybdenum)free/g, ""),
  );
  if (molybdenum && /chenghui/i.test(bearing.maker) && task !== "gear_lubrication") {
    return notice("error", gettext("The maker forbids molybdenum disulphide in the raceway."));
  }
  if (!listed.length)
    return notice("warning", gettext("No list of approved greases is known for this bearing. Check the manual."));
  return notice(
    "warning",
    gettext("This grease is not on the maker's list. Check that it mixes with the grease in the bearing."),
  );
}

function greasing(bearing, task, { values, changed }) {
  const listed = state().pack.greases[bearing.maker]?.[task] ?? [];
  const warning = live(() => greaseWarning(bearing, task, listed, values.grease));
  function edited() {
    warning.update();
    options.update();
    changed();
  }
  const name = textField(gettext("Grease"), values, "grease", edited, { max: 100 });
  const pick = (grease) => () => {
    name.querySelector("input").value = values.grease = grease;
    list.open = false;
    edited();
  };
  const options = live(() => listed.map((grease) => pressable(grease, values.grease === grease, pick(grease))));
  const list = h("details", {}, h("summary", {}, gettext("Pick from the maker's list")), options.node);
  // A draft keeps the unit that its amount was typed in.
  const unit = (values.amountUnit ??= values.amount ? "cm³" : greaseUnit());
  const amount = numberField(gettext("Amount"), values, "amount", changed, { unit, digits: 5, decimals: 1 });
  return {
    fields: [name, listed.length > 0 && list, warning.node, amount],
    payload: () => ({
      grease: values.grease,
      grease_cm3: values.amount ? (values.amount * CM3_PER[unit]).toFixed(1) : null,
    }),
  };
}

function seals(_bearing, _task, { values, changed }) {
  const options = [
    [true, gettext("Sound")],
    [false, gettext("Damaged")],
  ];
  return {
    fields: choice(gettext("The seals are"), values, "passed", options, changed),
    missing: () => values.passed === null && gettext("Say whether the seals are sound."),
    payload: () => ({ passed: values.passed }),
  };
}

const noDetails = () => ({ fields: [], payload: () => ({}) });
const FORMS = { grease: greasing, bolts: bolting, seals };

export async function serviceScreen(bearing, task) {
  const kind = taskKind(task);
  if (!kind || task === "wear_measurement") return homeScreen();
  const title = words().tasks[task];
  const noBolts = () => ({ outer: [], inner: [] });
  const blank = {
    grease: bearing.last_grease[task] ?? "",
    amount: "",
    passed: null,
    loose: noBolts(),
    replaced: noBolts(),
  };
  const draft = await openDraft(bearing, task, title, blank);
  const form = (FORMS[kind.details] ?? noDetails)(bearing, task, draft);
  function save() {
    if (form.missing?.()) return tell(gettext("Not saved yet"), form.missing());
    const finding = form.finding?.();
    if (finding) return draft.save("finding", (at) => ({ ...finding, found_at: at }));
    return draft.save("service", (at, hours) => ({
      task,
      done_at: at,
      hours,
      note: draft.values.note,
      ...form.payload(),
    }));
  }
  const figures = taskFigures(bearing, task);
  const note = textField(gettext("Note"), draft.values, "note", draft.changed);
  const body = h(
    "div",
    { class: "columns" },
    h("div", { class: "stack" }, figures.length ? figures : soft(gettext("This tablet has no figures for this task."))),
    h(
      "div",
      { class: "stack" },
      card(h("h2", {}, gettext("What you did")), form.fields, note, draft.photos),
      draft.discard,
    ),
  );
  const footer = h("div", { class: "footer" }, button(gettext("Save"), save, "primary big"));
  return { node: h("div", { class: "stack" }, heading(draft.back, title, placeOf(bearing)), form.lead, body, footer) };
}
