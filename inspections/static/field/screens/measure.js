// A measurement, point by point. What is typed stays text, with its unit, until it is saved.
import { ask, askNumber, tell } from "../ui/dialogs.js";
import { button, card, fill, h, heading, live, put, row, soft } from "../ui/dom.js";
import { measuringRing } from "../ui/drawings.js";
import { choice, pressable, textField, yesOrNo } from "../ui/fields.js";
import { taskFigures } from "../ui/figures.js";
import { display, isNumber, keypad } from "../ui/keypad.js";
import { length, usualUnit, words } from "../ui/words.js";
import { implausible, judge, showSteps, stepsToMm, toSteps } from "../verdict.js";
import { openDraft } from "../visit/draft.js";
import { pendingMeasurements, placeOf } from "../visit/standing.js";

const USUAL_PLAN = ["1", "2", "3", "4"];
const MOST_POINTS = 36;

function stepsOf(reading) {
  if (!reading || !isNumber(reading.first) || (reading.pair && !isNumber(reading.second))) return null;
  const from = reading.pair ? toSteps(reading.second, reading.unit) : 0;
  return Math.abs(toSteps(reading.first, reading.unit) - from);
}

const isBegun = (reading) => Boolean(reading?.first || reading?.second);

export async function measureScreen(bearing) {
  const pending = pendingMeasurements(bearing);
  const earlier = (method) => pending.filter((one) => one.method === method);
  const setUp = (method) => {
    const { gauge, load_setup: loadSetup } = earlier(method).at(-1) ?? bearing.wear[method];
    return { method, gauge: gauge ?? "", loadSetup: loadSetup ?? "", baseline: false, index: 0, second: false };
  };
  const blank = { unit: usualUnit(), pair: false, readings: {}, boltsChecked: null };
  const draft = await openDraft(bearing, "measurement", words().tasks.wear_measurement, {
    ...blank,
    ...setUp(pending.at(-1)?.method ?? bearing.method ?? "tilting_clearance"),
  });
  const { values } = draft;
  const { methods: verdicts } = judge(bearing, pending);
  const wear = () => verdicts[values.method];
  // A draft keeps its points if the plan changes under it.
  const plan = () => (values.plan ??= wear().plan.length ? wear().plan : USUAL_PLAN);
  const point = () => plan()[values.index];
  const readingAt = (name) => values.readings[`${values.method} ${name}`];
  const isRead = (name) => stepsOf(readingAt(name)) !== null;
  const side = () => (values.second ? "second" : "first");
  const nextOpen = () => plan().findIndex((name, index) => index > values.index && !isAccepted(name));
  const isAccepted = (name) => isRead(name) && readingAt(name).accepted === stepsOf(readingAt(name));

  function reading() {
    const read = (values.readings[`${values.method} ${point()}`] ??= { first: "", second: "" });
    return isBegun(read) ? read : Object.assign(read, { unit: values.unit, pair: values.pair });
  }

  function change(changes = {}) {
    Object.assign(values, changes);
    draft.changed();
    [guide, entry, actions, modes].forEach((part) => part.update());
  }

  function type(text) {
    reading()[side()] = reading().pair ? text : text.replace("-", "");
    change();
  }

  function setMode(changes) {
    Object.assign(reading(), changes);
    if (!reading().pair) Object.assign(reading(), { first: reading().first.replace("-", ""), second: "" });
    change({ ...changes, second: false });
  }

  async function accept(name) {
    const read = readingAt(name);
    const steps = stepsOf(read);
    const doubt = !isAccepted(name) && implausible(bearing, values.method, name, steps, pending);
    if (doubt) {
      const likely = doubt.suggestion;
      const answer = await ask(
        fill(gettext("Is %(value)s right?"), { value: length(steps, read.unit) }),
        fill(gettext("That is an unlikely reading for point %(point)s. Look at the gauge again."), { point: name }),
        [
          [gettext("Type it again"), "again"],
          likely != null && [fill(gettext("Use %(value)s"), { value: length(likely, read.unit) }), "likely"],
          [fill(gettext("Keep %(value)s"), { value: length(steps, read.unit) }), "keep"],
        ].filter(Boolean),
      );
      if (answer === "again") Object.assign(read, { first: "", second: "" });
      if (answer === "likely") Object.assign(read, { first: showSteps(likely, read.unit), second: "", pair: false });
      if (!answer || answer === "again") return moveTo(plan().indexOf(name));
    }
    read.accepted = stepsOf(read);
    return true;
  }

  const moveTo = (index) => void change({ index, second: false });

  async function save() {
    const read = plan().filter(isRead);
    if (!read.length) return tell(gettext("Nothing to save"), gettext("Type a reading first."));
    for (const name of read) if (!(await accept(name))) return;
    const missing = plan().filter((name) => !isRead(name));
    if (missing.length) {
      const text = fill(gettext("Not read: %(points)s. The task stays open."), { points: missing.join(", ") });
      const answers = [
        [gettext("Measure them"), false],
        [gettext("Save without them"), true],
      ];
      if (!(await ask(gettext("Points are missing"), text, answers))) return moveTo(plan().indexOf(missing[0]));
    }
    await draft.save("measurement", (at, hours) => ({
      method: values.method,
      measured_at: at,
      readings: read.map((name) => ({ point: name, value_mm: stepsToMm(stepsOf(readingAt(name))) })),
      hours,
      baseline: values.baseline,
      gauge: values.gauge,
      load_setup: values.loadSetup,
      bolts_checked: values.boltsChecked,
      note: values.note,
    }));
  }

  const wantsSecond = () => reading().pair && !values.second && !isNumber(reading().second);

  async function next() {
    if (wantsSecond()) return isNumber(reading().first) && change({ second: true });
    if (!isRead(point()) || !(await accept(point()))) return;
    return nextOpen() < 0 ? save() : moveTo(nextOpen());
  }

  async function choosePoints() {
    const count = Number(await askNumber(gettext("Number of points, 1 to 36"), { digits: 2, decimals: 0 }));
    if (count > MOST_POINTS) return tell(gettext("Too many points"), gettext("A measurement has 1 to 36 points."));
    if (count)
      change({ plan: Array.from({ length: count }, (_, index) => String(index + 1)), index: 0, second: false });
  }

  const reference = (name) => length(wear().points[point()]?.[name], reading().unit);
  const fact = (label, value) => h("div", {}, h("dt", {}, label), h("dd", {}, value));
  const guide = live(
    () => [
      measuringRing(plan(), values.index, isRead),
      h(
        "div",
        {},
        h("h2", { class: "point" }, fill(gettext("Point %(point)s"), { point: point() })),
        h(
          "dl",
          { class: "facts" },
          fact(gettext("Baseline"), reference("baseline")),
          fact(gettext("Last"), reference("last")),
        ),
      ),
    ],
    h("div", { class: "guide" }),
  );
  const entry = live(() => {
    const { first, second, unit, pair } = reading();
    if (!pair) return display(gettext("Reading"), first, unit);
    const dial = (label, text, isSecond) =>
      pressable([h("small", {}, label), h("b", {}, text || "…")], values.second === isSecond, () =>
        change({ second: isSecond }),
      );
    const flip = () => type(reading()[side()].replace(/^-?/, (sign) => (sign ? "" : "-")));
    const sign = button("±", flip, "", { "aria-label": gettext("Change sign") });
    return [
      h("div", { class: "dials" }, dial(gettext("First"), first, false), dial(gettext("Second"), second, true), sign),
      h("p", { class: "difference" }, `${gettext("Reading")}: ${length(stepsOf(reading()), unit)}`),
    ];
  });
  const actions = live(
    () => {
      const label = wantsSecond() ? gettext("Second value") : nextOpen() < 0 ? gettext("Save") : gettext("Next");
      const skip = () => (values.index === plan().length - 1 ? save() : moveTo(values.index + 1));
      return [
        button("‹", () => moveTo(values.index - 1), "", {
          "aria-label": gettext("Previous point"),
          disabled: !values.index,
        }),
        button(label, next, "primary big"),
        button("›", skip, "", { "aria-label": gettext("Skip this point") }),
      ];
    },
    h("div", { class: "steps" }),
  );
  const modes = live(() => [
    row(
      ["mm", "in"].map((unit) => pressable(unit, reading().unit === unit, () => setMode({ unit }))),
      pressable(gettext("Two dial values"), reading().pair, () => setMode({ pair: !reading().pair })),
    ),
    !wear().plan.length && button(fill(gettext("Points: %(count)s"), { count: plan().length }), choosePoints),
    (values.baseline || !wear().has_baseline) && [
      pressable(gettext("This is the baseline"), values.baseline, () => change({ baseline: !values.baseline })),
      soft(gettext("There is no baseline yet. Only a new or unworn bearing gives a true one.")),
    ],
  ]);

  const details = h("div", { class: "stack details" });
  function switchMethod() {
    change({ ...setUp(values.method), plan: null });
    drawDetails();
  }
  function drawDetails() {
    subtitle.textContent = `${placeOf(bearing)} · ${words().methods[values.method]}`;
    const methods = Object.keys(bearing.wear).map((method) => [method, words().methods[method]]);
    const fields = card(
      choice(gettext("Method"), values, "method", methods, switchMethod),
      choice(gettext("Bolts checked first"), values, "boltsChecked", yesOrNo(), draft.changed, { optional: true }),
      textField(gettext("Load set-up"), values, "loadSetup", draft.changed, { max: 200 }),
      textField(gettext("Gauge"), values, "gauge", draft.changed, { max: 100 }),
      textField(gettext("Note"), values, "note", draft.changed),
      draft.photos,
    );
    put(details, modes.node, fields, taskFigures(bearing, "wear_measurement"), draft.discard);
  }
  const top = heading(draft.back, words().tasks.wear_measurement, placeOf(bearing));
  const subtitle = top.querySelector("p");
  drawDetails();
  const pad = keypad({ get: () => reading()[side()], set: type, enter: next, signed: true });
  const input = h("div", { class: "stack input" }, entry.node, pad, actions.node);
  return { node: h("div", { class: "measure" }, top, guide.node, input, details) };
}
