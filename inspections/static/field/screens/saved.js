// What a record means, as soon as it is stored on the tablet.
import { checkResult } from "../causes/checks.js";
import { entries, officeTold, state } from "../data.js";
import { causeList } from "../ui/causes.js";
import { afterDoubleTap, button, card, fill, go, h, live, notice, soft } from "../ui/dom.js";
import { shareBar } from "../ui/drawings.js";
import { badge, icon, length, usualUnit, words } from "../ui/words.js";
import { quantitiesToDo } from "../visit/manual_test.js";
import { bearingById, machineById, mustStop, placeOf, standing } from "../visit/standing.js";
import { checkBadge } from "./check.js";
import { homeScreen } from "./home.js";
import { correctLink, progressText } from "./outbox.js";
import { phoneLine } from "./waiting_stops.js";

const ASK_EVERY_MS = 4000;

const provisionalText = ({ reasons }) => reasons.map((reason) => words().reasons[reason]).join(" ");

function wearFigures(bearing, verdict) {
  const { wear, limit, share, method, point, status, provisional } = verdict;
  const about = bearing.wear[method] ?? {};
  const fact = (label, value) => h("div", {}, h("dt", {}, label), h("dd", {}, value));
  const colour = status === "ok" ? "#33475b" : state().pack.shapes[status].colour;
  return [
    h(
      "dl",
      { class: "facts across" },
      fact(gettext("Wear"), length(wear, usualUnit())),
      fact(gettext("Limit"), length(limit, usualUnit())),
      share != null && fact(gettext("Used"), `${Math.floor(share * 100 + 1e-9)} %`),
    ),
    share != null && shareBar(share, colour),
    point != null &&
      h("p", {}, fill(gettext("%(method)s, worst at point %(point)s"), { method: words().methods[method], point })),
    about.source && soft(`${gettext("Source of the limit")}: ${about.source}`),
    provisional && notice("warning", h("b", {}, gettext("Provisional")), " ", provisionalText(verdict)),
    about.looser && notice("warning", gettext("This limit is looser than the bearing maker's.")),
  ];
}

function officeText(entry, mailed) {
  if (mailed) return gettext("The office has been told: the alert was mailed.");
  if (entry.state !== "sent" && !entry.answer) return gettext("The office has not been told yet. Phone them now.");
  return gettext("This has reached the server, but no alert has been mailed yet. Phone the office.");
}

// The tablet no longer has a machine that has moved away, and the server says nothing of it.
function lastKnown(entry) {
  const condition = entry.shown?.condition;
  if (!condition || condition === "ok" || machineById(entry.machine)) return [];
  return [
    h("div", { class: "verdict" }, badge(condition)),
    h("p", { class: "action" }, words().actions[condition]),
    mustStop(condition) && phoneLine(entry),
  ];
}

function outcome(entry, bearing) {
  const { kind, payload } = entry;
  if (!bearing) return lastKnown(entry);
  const verdict = standing(bearing);
  if (kind === "measurement") {
    return [
      h("div", { class: "verdict" }, badge(verdict.condition)),
      h("p", { class: "action" }, words().actions[verdict.condition]),
      causeList(verdict.causes),
      wearFigures(bearing, verdict),
    ];
  }
  const rest = verdict.causes.length > 0 && [h("p", {}, badge(verdict.condition)), causeList(verdict.causes)];
  if (kind === "finding") return [h("p", { class: "action" }, words().symptoms[payload.kind].action), rest];
  const failed = payload.passed === false || (kind === "condition_check" && checkResult(bearing, payload) === "fail");
  return [
    kind === "condition_check" &&
      payload.kind !== "grease_sample" &&
      h("div", { class: "verdict" }, checkBadge(bearing, payload)),
    failed && h("p", { class: "action" }, gettext("This opens a finding for the office to follow up.")),
    rest,
  ];
}

function stopFor(entry, bearing) {
  if (!bearing) return null;
  const { kind, payload } = entry;
  if (kind === "finding") return payload.stops || words().symptoms[payload.kind].stops ? "stop" : null;
  const { condition, causes } = standing(bearing);
  if (kind === "measurement") return mustStop(condition) ? condition : null;
  const foundLoose = Object.values(payload.loose_bolts ?? {}).flat().length > 0;
  return foundLoose && causes.some((one) => one.code === "bolts_stop") ? "stop" : null;
}

function nextQuantity(entry, bearing) {
  const [method] = entry.kind === "measurement" && bearing ? quantitiesToDo(bearing) : [];
  const text = method && fill(gettext("Measure next: %(quantity)s"), { quantity: words().methods[method] });
  return (
    text && afterDoubleTap(button(text, () => go(`#/bearing/${bearing.id}/measure`, { replace: true }), "primary big"))
  );
}

export function savedScreen(id) {
  const find = () => entries().find((one) => one.id === id);
  if (!find()) return homeScreen();
  let entry = find();
  let mailed = false;
  const stop = () => stopFor(entry, bearingById(entry.bearing));
  const isMailed = () => mailed || Boolean(entry.answer?.office_told);

  function stopped(bearing) {
    const symptom = entry.kind === "finding" && words().symptoms[entry.payload.kind];
    const verdict = standing(bearing);
    return [
      icon(stop()),
      h("h1", {}, gettext("Stop the machine")),
      h("p", { class: "action" }, `${placeOf(bearing)}: ${symptom ? symptom.label : words().statuses[stop()]}`),
      h("p", { class: "action" }, symptom?.stops ? symptom.action : words().actions[stop()]),
      h("p", { class: isMailed() ? "office told" : "office" }, officeText(entry, isMailed())),
      !isMailed() && entry.shown?.phone && card(phoneLine(entry)),
      !symptom && card(causeList(verdict.causes), entry.kind === "measurement" && wearFigures(bearing, verdict)),
      h("p", {}, h("b", {}, gettext("Saved")), " · ", progressText(entry)),
    ];
  }

  const node = h("div", { "data-saved": id });
  const body = live(
    () => {
      entry = find() ?? entry;
      const bearing = bearingById(entry.bearing);
      node.className = stop() ? "stack alarm" : "stack narrow";
      const more = entry.failure && notice("warning", entry.failure);
      if (stop()) return [stopped(bearing), more];
      return [
        card(h("h1", {}, gettext("Saved")), soft(entry.label), outcome(entry, bearing)),
        soft(progressText(entry)),
        more,
      ];
    },
    h("div", { class: "stack", role: "status" }),
  );

  const timer = setInterval(async () => {
    if (!stop() || isMailed() || !entry.answer) return;
    mailed = await officeTold(entry.bearing).catch(() => false);
    body.update();
  }, ASK_EVERY_MS);
  const onward = entry.kind === "signature" || !machineById(entry.machine) ? "#/" : `#/machine/${entry.machine}`;
  const next = !stop() && nextQuantity(entry, bearingById(entry.bearing));
  const carryOn = button(gettext("Continue"), () => go(onward, { replace: true }), next ? "big" : "primary big");
  const change = live(() => correctLink(entry), h("div", { class: "row" }));
  node.append(body.node, h("div", { class: "footer row" }, next, afterDoubleTap(change.node), afterDoubleTap(carryOn)));
  function update() {
    body.update();
    change.update();
  }
  return { node, update, leave: () => clearInterval(timer) };
}
