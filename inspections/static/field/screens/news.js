// What the server said that the technician must answer before going on. It is stored with the entry, so it outlives a reload.
import { acknowledge, entries, state } from "../data.js";
import { causeList } from "../ui/causes.js";
import { afterDoubleTap, button, card, fill, h } from "../ui/dom.js";
import { badge, words } from "../ui/words.js";
import { notSaved } from "../visit/draft.js";
import { mustStop } from "../visit/standing.js";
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

// Gives {key, open}, or nothing. The key changes when the screen has to.
export function news() {
  const { user, pack } = state();
  const worse = pack && entries().find((entry) => entry.madeBy.id === user?.id && entry.worseUnread);
  return worse && { key: `worse ${worse.id}`, open: () => worseScreen(worse) };
}
