// The hour meter, at the top of a machine's visit.
import { runsBackwards } from "../causes/in_date.js";
import { newId, now } from "../data.js";
import { ask } from "../ui/dialogs.js";
import { button, card, fill, go, h, put, row, soft } from "../ui/dom.js";
import { display, isNumber, keypad } from "../ui/keypad.js";
import { hoursText, timeText } from "../ui/words.js";
import { notSaved, quietly } from "../visit/draft.js";
import { latestMeter } from "../visit/standing.js";
import { queueMeter, saveVisit } from "../visit/visit.js";
import { carriersOf, correctHours } from "../visit/wrong_meter.js";

const SLACK_HOURS = 24;

async function confirmed(hours, last) {
  if (!last) return "keep";
  const backwards = runsBackwards(hours, last.hours);
  if (!backwards && hours - last.hours <= (now() - last.at) / 3_600_000 + SLACK_HOURS) return "keep";
  const title = backwards ? gettext("The meter went backwards") : gettext("More hours than have passed");
  const values = { typed: hoursText(hours), last: hoursText(last.hours) };
  return ask(title, fill(gettext("You typed %(typed)s. The last reading was %(last)s."), values), [
    [gettext("Type it again"), "again"],
    [gettext("It is a new meter"), "new"],
    [gettext("The last reading was wrong"), "last wrong"],
    [gettext("It is right"), "keep"],
  ]);
}

export function meterCard(machine, visit, changed) {
  const node = h("div", { class: "meter" });
  const label = gettext("Hour meter");

  async function store(changes) {
    Object.assign(visit, changes);
    await saveVisit(visit);
    if (visit.newMeter || visit.disputes) await queueMeter(visit);
    draw();
    changed();
  }

  // Resolves to whether the visit can go on.
  async function accept() {
    if (visit.meterAsked || !isNumber(visit.typed)) return true;
    const hours = String(Number(visit.typed));
    if (hours === visit.hours) return store({ meterAsked: true }).then(() => true);
    const last = latestMeter(machine);
    const answer = await confirmed(Number(hours), last);
    // Somebody else's reading, or an old one, cannot be corrected here. The server then weighs the two.
    const own = answer === "last wrong" ? carriersOf(machine, last.hours) : [];
    const wrong = own.filter((entry) => entry.visit === visit.id);
    const disputes = answer === "last wrong" && !wrong.length;
    const reading = { hours, readAt: now().toISOString(), meterId: newId(), newMeter: answer === "new", disputes };
    try {
      await correctHours(wrong, hours);
      if (answer === "again") await store({ typed: "" });
      else if (answer) await store({ ...reading, meterAsked: true, meterKept: false });
    } catch (error) {
      await notSaved(error);
      return false;
    }
    if (!disputes || !own.length) return Boolean(visit.meterAsked);
    // Only the technician knows what the meter showed on their earlier visit.
    go(`#/outbox/${own[0].id}`);
    return false;
  }

  function draw() {
    if (visit.meterAsked) {
      const value = visit.hours == null ? gettext("Not read") : hoursText(visit.hours);
      const reopen = () => store({ meterAsked: false, typed: "" });
      return put(node, button([h("span", {}, label), h("b", {}, value)], reopen, "spread"));
    }
    const last = latestMeter(machine);
    const before = last && { hours: hoursText(last.hours), time: timeText(last.at, machine) };
    const shown = h("div", {}, display(label, visit.typed, "h"));
    function set(text) {
      visit.typed = text;
      put(shown, display(label, text, "h"));
      quietly(saveVisit(visit));
    }
    const skip = button(gettext("Skip"), () => store({ meterAsked: true, typed: "" }));
    const about = soft(before ? fill(gettext("Last: %(hours)s, %(time)s"), before) : gettext("Never read"));
    const pad = keypad({ get: () => visit.typed, set, enter: accept, digits: 7, decimals: 2 });
    const actions = row(skip, button(gettext("OK"), accept, "primary"));
    put(
      node,
      card(h("div", { class: "stack" }, h("h2", {}, label), about, shown), h("div", { class: "stack" }, pad, actions)),
    );
  }

  draw();
  return { node, accept };
}
