// What the server said that the technician must answer before going on. It is stored with the entry, so it outlives a reload.
import { acknowledge, chooseRing, entries, state } from "../data.js";
import { causeList } from "../ui/causes.js";
import { afterDoubleTap, button, card, fill, h, notice } from "../ui/dom.js";
import { badge, dayText, timeText, words } from "../ui/words.js";
import { notSaved } from "../visit/draft.js";
import { machineById, mustStop } from "../visit/standing.js";
import { phoneLine } from "./waiting_stops.js";

function worseScreen(entry) {
  const { condition, causes = [] } = entry.answer;
  const before = { condition: words().statuses[entry.shown.condition] };
  const stops = mustStop(condition);
  return {
    node: h(
      "div",
      { class: stops ? "stack alarm" : "stack narrow", role: "alert", "data-news": entry.id },
      h("h1", {}, stops ? gettext("Stop the machine") : gettext("Worse than this tablet showed")),
      h("p", { class: "action" }, entry.label),
      card(
        h("p", {}, fill(gettext("This tablet showed “%(condition)s”. With all its records, the server says:"), before)),
        h("div", { class: "verdict" }, badge(condition)),
        h("p", { class: "action" }, words().actions[condition]),
        causeList(causes),
        stops && phoneLine(entry),
      ),
      afterDoubleTap(button(gettext("I have read this"), () => acknowledge(entry.id).catch(notSaved), "primary big")),
    ),
  };
}

function ringScreen(entry) {
  const [old, fitted] = entry.rings;
  // One answer serves for all the work of that visit on that ring.
  const together = entries().filter(
    (other) =>
      other.rings &&
      other.bearing === entry.bearing &&
      other.visit === entry.visit &&
      other.madeBy.id === entry.madeBy.id,
  );
  function answer(text, ring) {
    const named = fill(text, {
      ring: [ring.designation, ring.serial].filter(Boolean).join(", ") || gettext("not identified"),
    });
    const choose = () => Promise.all(together.map(({ id }) => chooseRing(id, Number(ring.id)))).catch(notSaved);
    return afterDoubleTap(button(named, choose, "big"));
  }
  const replaced = gettext("The office has replaced this bearing. The new ring was fitted on %(day)s.");
  return {
    node: h(
      "div",
      { class: "stack narrow", "data-news": entry.id },
      h("h1", {}, gettext("Which ring was it?")),
      h(
        "p",
        {},
        fitted.installed_on
          ? fill(replaced, { day: dayText(fitted.installed_on) })
          : gettext("The office has replaced this bearing."),
      ),
      card(
        together.map(({ label, madeAt, machine }) =>
          h("p", {}, `${label} · ${timeText(madeAt, machineById(machine))}`),
        ),
      ),
      together.some(({ shown }) => shown?.stops) &&
        notice("error", gettext("This stops the machine, and the office is told only when you answer.")),
      answer(gettext("The old ring: %(ring)s"), old),
      answer(gettext("The new ring: %(ring)s"), fitted),
    ),
  };
}

// Gives {key, open}, or nothing. The key changes when the screen has to.
export function news() {
  const { user, pack } = state();
  const own = pack ? entries().filter((entry) => entry.madeBy.id === user?.id) : [];
  const worse = own.find((entry) => entry.worseUnread);
  if (worse) return { key: `worse ${worse.id}`, open: () => worseScreen(worse) };
  const asked = own.filter((entry) => entry.rings);
  return asked.length ? { key: `ring ${asked.map(({ id }) => id)}`, open: () => ringScreen(asked[0]) } : null;
}
