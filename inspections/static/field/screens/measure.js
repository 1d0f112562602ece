// A measurement, point by point. What is typed stays text, with its unit, until it is saved.
import { now } from "../data.js";
import { ask, askNumber, tell } from "../ui/dialogs.js";
import { button, card, fill, h, heading, live, put, row } from "../ui/dom.js";
import { measuringRing } from "../ui/drawings.js";
import { choice, pressable, textField, yesOrNo } from "../ui/fields.js";
import { taskFigures } from "../ui/figures.js";
import { display, isNumber, keypad, startOver } from "../ui/keypad.js";
import { methodDrawing } from "../ui/method_drawing.js";
import { pointPhotoCard } from "../ui/point_photo.js";
import { length, usualUnit, words } from "../ui/words.js";
import { areFarApart, implausible, judge, meanOf, sameMethod, stepsToMm, toSteps } from "../verdict.js";
import { openDraft } from "../visit/draft.js";
import { openGauge } from "../visit/gauge.js";
import { quantitiesToDo } from "../visit/manual_test.js";
import { pendingMeasurements, placeOf } from "../visit/standing.js";
import { canTakeBaseline, review } from "./review.js";

const USUAL_PLAN = ["1", "2", "3", "4"];
const MOST_POINTS = 36;

function stepsOf(reading) {
  if (!reading || !isNumber(reading.first) || (reading.pair && !isNumber(reading.second))) return null;
  const from = reading.pair ? toSteps(reading.second, reading.unit) : 0;
  return Math.abs(toSteps(reading.first, reading.unit) - from);
}

// A slot holds one reading. It is named for its point, and from the second reading at a point also for its number.
const slotsAt = (point, repeats) =>
  Array.from({ length: repeats }, (_, index) => (index ? `${point}\n${index + 1}` : point));
const pointOf = (slot) => slot.split("\n")[0];
const numberOf = (slot) => Number(slot.split("\n")[1] ?? 1);

const isBegun = (reading) => Boolean(reading?.first || reading?.second);

export async function measureScreen(bearing) {
  const pending = pendingMeasurements(bearing);
  const earlier = (method) => pending.filter((one) => sameMethod(one.method, method));
  const setUp = (method) => {
    const { gauge, load_setup: loadSetup } = earlier(method).at(-1) ?? bearing.wear[method];
    const { repeats, version_id: version } = bearing.wear[method];
    const start = { baseline: null, index: 0, second: false };
    return { method, repeats, version, gauge: gauge ?? "", loadSetup: loadSetup ?? "", ...start };
  };
  const offered = Object.keys(bearing.wear).filter((method) => !bearing.wear[method].dropped);
  const required = offered.filter((method) => bearing.wear[method].required);
  const usual = [...quantitiesToDo(bearing), ...required, pending.at(-1)?.method, bearing.method, "tilting_clearance"];
  const blank = { unit: usualUnit(), pair: false, readings: {}, boltsChecked: null };
  const draft = await openDraft(bearing, "measurement", words().tasks.wear_measurement, {
    ...blank,
    ...setUp(usual.find((method) => offered.includes(method))),
  });
  const { values } = draft;
  const gauge = await openGauge(() => values.gauge);
  const { methods: verdicts } = judge(bearing, pending);
  // A later version of the procedure may spell a draft's quantity otherwise.
  const method = () => Object.keys(verdicts).find((name) => sameMethod(name, values.method));
  if (!method()) Object.assign(values, setUp(offered[0]), { plan: null });
  const wear = () => verdicts[method()];
  // A draft keeps its points if the plan changes under it.
  const plan = () => (values.plan ??= wear().plan.length ? wear().plan : USUAL_PLAN);
  const repeats = () => values.repeats ?? 1;
  const slots = () => plan().flatMap((name) => slotsAt(name, repeats()));
  const slot = () => slots()[values.index];
  const point = () => pointOf(slot());
  const rawAt = (name) =>
    slotsAt(name, repeats())
      .filter(isRead)
      .map((one) => stepsOf(readingAt(one)));
  const readingAt = (name) => values.readings[`${values.method} ${name}`];
  const isRead = (name) => stepsOf(readingAt(name)) !== null;
  const side = () => (values.second ? "second" : "first");
  const nextOpen = () => slots().findIndex((name, index) => index > values.index && !isAccepted(name));
  const isAccepted = (name) => isRead(name) && readingAt(name).accepted === stepsOf(readingAt(name));

  function reading() {
    const read = (values.readings[`${values.method} ${slot()}`] ??= { first: "", second: "" });
    return isBegun(read) ? read : Object.assign(read, { unit: values.unit, pair: values.pair });
  }

  function change(changes = {}) {
    Object.assign(values, changes);
    if ("second" in changes) startOver(pad);
    draft.changed();
    [guide, entry, actions, modes, gaugeStep].forEach((part) => part.update());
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

  function judgedWith(name, steps) {
    const readings = [{ point: pointOf(name), value_mm: stepsToMm(steps) }];
    const trial = { method: values.method, measured_at: now().toISOString(), readings };
    return judge(bearing, [...pending, trial]).methods[method()].points[pointOf(name)];
  }

  // A reading that goes back would put the bearing in doubt. One of several at a point says too little to tell.
  function isUnusual(name, steps) {
    const goesBack = repeats() === 1 && judgedWith(name, steps).status === "check_reading";
    return goesBack || implausible(bearing, method(), pointOf(name), steps, pending);
  }

  function meaningOf(name, steps) {
    const { wear: worn, limit, status } = judgedWith(name, steps);
    const { unit } = readingAt(name);
    const facts = { wear: length(worn, unit), limit: length(limit, unit), status: words().statuses[status] };
    if (status === "check_reading") {
      return fill(
        gettext("It shows less wear than before, and steel does not heal. It would mean: %(status)s."),
        facts,
      );
    }
    return worn === null || limit === null
      ? fill(gettext("If it is right, it means: %(status)s."), facts)
      : fill(gettext("If it is right, it means wear of %(wear)s against a limit of %(limit)s: %(status)s."), facts);
  }

  // An unlikely reading is believed when it is typed twice. No other value is ever offered: it could hide real wear.
  async function isBelieved(name) {
    const read = readingAt(name);
    const steps = stepsOf(read);
    for (const text of [read.first, read.second]) if (!(await gauge.canShow(text, read.unit))) return false;
    if (read.doubted === steps || !isUnusual(name, steps)) return true;
    const facts = { value: length(steps, read.unit), point: pointOf(name) };
    await ask(
      fill(gettext("Read point %(point)s again"), facts),
      [
        fill(gettext("%(value)s is an unusual reading here."), facts),
        meaningOf(name, steps),
        gettext("Look at the gauge and type what it shows. The same value again is kept."),
      ].join(" "),
      [[gettext("Type it again"), true]],
    );
    read.doubted = steps;
    return false;
  }

  async function accept(name) {
    const read = readingAt(name);
    if (isAccepted(name) || (await isBelieved(name))) {
      read.accepted = stepsOf(read);
      return true;
    }
    Object.assign(read, { first: "", second: "" });
    return moveTo(slots().indexOf(name));
  }

  const moveTo = (index) => void change({ index, second: false });

  function show(style, ...parts) {
    node.className = style;
    put(node, parts);
    node.parentElement?.scrollTo(0, 0);
  }

  function edit(index) {
    show("measure", top, guide.node, input, details);
    moveTo(index);
  }

  // With readings in two units, the coarser step counts.
  function resolution() {
    const units = slots()
      .filter(isRead)
      .map((name) => readingAt(name).unit)
      .filter(gauge.resolution);
    return units.length ? Math.max(...units.map((unit) => toSteps(gauge.resolution(unit), unit))) : null;
  }

  async function openReview() {
    const read = slots().filter(isRead);
    if (!read.length) return tell(gettext("Nothing to save"), gettext("Type a reading first."));
    for (const name of read) if (!(await accept(name))) return;
    draft.changed();
    const points = plan().map((name) => {
      const [typed, raw] = [slotsAt(name, repeats()).map(readingAt).filter(Boolean), rawAt(name)];
      const withdrawn = typed
        .filter((one) => one.doubted != null && one.doubted !== stepsOf(one))
        .map((one) => one.doubted);
      const taken = { raw, steps: raw.length ? meanOf(raw) : null, tooFew: raw.length < repeats(), withdrawn };
      taken.farApart = areFarApart(bearing.wear[method()], raw);
      return { ...wear().points[name], name, unit: typed[0]?.unit ?? values.unit, ...taken };
    });
    const readings = points
      .filter(({ raw }) => raw.length)
      .map(({ name, raw }) => ({
        point: name,
        ...(raw.length > 1 ? { values_mm: raw.map(stepsToMm) } : { value_mm: stepsToMm(raw[0]) }),
      }));
    const step = resolution() && fill(gettext("Smallest step: %(step)s"), { step: length(resolution(), values.unit) });
    const setUpText = [words().methods[method()], values.loadSetup, values.gauge, step].filter(Boolean).join(" · ");
    const asksBaseline = canTakeBaseline(bearing, wear());
    const save = () =>
      draft.save("measurement", (at, hours) => ({
        method: values.method,
        measured_at: at,
        ...(values.version && { version_id: values.version }),
        readings,
        hours,
        baseline: asksBaseline && values.baseline,
        gauge: values.gauge,
        gauge_resolution_mm: resolution() && stepsToMm(resolution()),
        load_setup: values.loadSetup,
        bolts_checked: values.boltsChecked,
        note: values.note,
      }));
    const title = heading(() => edit(values.index), gettext("Check the readings"), placeOf(bearing));
    show(
      "stack narrow",
      title,
      review({ points, setUp: setUpText, asksBaseline, draft, edit: (index) => edit(index * repeats()), save }),
    );
  }

  const wantsSecond = () => reading().pair && !values.second && !isNumber(reading().second);

  async function next() {
    if (wantsSecond()) return isNumber(reading().first) && change({ second: true });
    if (!isRead(slot()) || !(await accept(slot()))) return;
    return nextOpen() < 0 ? openReview() : moveTo(nextOpen());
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
      measuringRing(plan(), plan().indexOf(point()), (name) => rawAt(name).length === repeats()),
      h(
        "div",
        {},
        h("h2", { class: "point" }, fill(gettext("Point %(point)s"), { point: point() })),
        repeats() > 1 &&
          h(
            "p",
            {},
            h(
              "b",
              {},
              fill(gettext("Reading %(number)s of %(count)s"), { number: numberOf(slot()), count: repeats() }),
            ),
          ),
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
      const label = wantsSecond() ? gettext("Second value") : nextOpen() < 0 ? gettext("Review") : gettext("Next");
      const skip = () => (values.index === slots().length - 1 ? openReview() : moveTo(values.index + 1));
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
  const gaugeStep = live(() => {
    const { unit } = reading();
    const step = gauge.resolution(unit) ? `${gauge.resolution(unit)} ${unit}` : gettext("Not given");
    const choose = () => gauge.askResolution(reading().unit).then(gaugeStep.update);
    return button([gettext("The gauge's smallest step"), h("b", {}, step)], choose, "spread");
  });
  const modes = live(() => [
    row(
      ["mm", "in"].map((unit) => pressable(unit, reading().unit === unit, () => setMode({ unit }))),
      pressable(gettext("Two dial values"), reading().pair, () => setMode({ pair: !reading().pair })),
    ),
    !wear().plan.length && button(fill(gettext("Points: %(count)s"), { count: plan().length }), choosePoints),
  ]);

  const details = h("div", { class: "stack details" });
  const pointPhoto = pointPhotoCard(bearing, draft);
  function switchMethod() {
    change({ ...setUp(values.method), plan: null });
    drawDetails();
  }
  function drawDetails() {
    subtitle.textContent = `${placeOf(bearing)} · ${words().methods[method()]}`;
    const methods = offered.map((name) => [name, words().methods[name]]);
    const fields = card(
      choice(gettext("Method"), values, "method", methods, switchMethod),
      choice(gettext("Bolts checked first"), values, "boltsChecked", yesOrNo(), draft.changed, { optional: true }),
      textField(gettext("Load set-up"), values, "loadSetup", draft.changed, { max: 200 }),
      textField(gettext("Gauge"), values, "gauge", () => change(), { max: 100 }),
      gaugeStep.node,
      textField(gettext("Note"), values, "note", draft.changed),
      draft.photos,
    );
    const where = h("div", { class: "rings" }, pointPhoto, methodDrawing(values.method));
    const figures = taskFigures(bearing, "wear_measurement");
    // The manual's steps take the place of the sketch.
    put(details, modes.node, wear().required ? [figures, where, fields] : [where, fields, figures], draft.discard);
  }
  const top = heading(draft.back, words().tasks.wear_measurement, placeOf(bearing));
  const subtitle = top.querySelector("p");
  drawDetails();
  const pad = keypad({ get: () => reading()[side()], set: type, enter: next, signed: true });
  const input = h("div", { class: "stack input" }, entry.node, pad, actions.node);
  const node = h("div", { class: "measure" }, top, guide.node, input, details);
  return { node };
}
