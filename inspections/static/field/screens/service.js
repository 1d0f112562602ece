import { state } from "../data.js";
import { askNumber, tell } from "../ui/dialogs.js";
import { button, card, fill, h, heading, live, notice, put, soft } from "../ui/dom.js";
import { choice, numberField, pressable, textField } from "../ui/fields.js";
import { taskFigures } from "../ui/figures.js";
import { ringNames, words } from "../ui/words.js";
import { openDraft } from "../visit/draft.js";
import { placeOf } from "../visit/standing.js";
import { taskKind } from "../visit/task_kinds.js";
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
  const amount = numberField(gettext("Amount"), values, "amount", changed, { unit: "cm³", digits: 5, decimals: 1 });
  return {
    fields: [name, listed.length > 0 && list, warning.node, amount],
    payload: () => ({ grease: values.grease, grease_cm3: values.amount || null }),
  };
}

function boltPicker(title, count, chosen, changed) {
  function toggle(bolt) {
    if (chosen.includes(bolt)) chosen.splice(chosen.indexOf(bolt), 1);
    else chosen.push(bolt);
    chosen.sort((one, other) => one - other);
    summarise();
    grid.update();
    changed();
  }
  async function add() {
    const bolt = Number(await askNumber(gettext("Bolt number"), { decimals: 0 }));
    if (bolt && !chosen.includes(bolt)) toggle(bolt);
  }
  const summary = h("summary");
  const summarise = () => put(summary, `${title}: ${chosen.join(", ") || gettext("none")}`);
  const bolts = () => (count ? Array.from({ length: count }, (_, index) => index + 1) : chosen);
  const grid = live(
    () => [
      bolts().map((bolt) => pressable(String(bolt), chosen.includes(bolt), () => toggle(bolt))),
      !count && button("+", add, "", { "aria-label": gettext("Add a bolt") }),
    ],
    h("div", { class: "numbers" }),
  );
  summarise();
  return h("details", {}, summary, grid.node);
}

function bolting(bearing, _task, { values, changed }) {
  const pickers = (name, title) =>
    Object.entries(ringNames()).map(([ring, label]) =>
      boltPicker(fill(title, { ring: label }), bearing.bolts[ring], values[name][ring], changed),
    );
  return {
    fields: [pickers("loose", gettext("%(ring)s, loose")), pickers("replaced", gettext("%(ring)s, replaced"))],
    payload: () => ({ loose_bolts: values.loose, replaced_bolts: values.replaced }),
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
  return { node: h("div", { class: "stack" }, heading(draft.back, title, placeOf(bearing)), body, footer) };
}
