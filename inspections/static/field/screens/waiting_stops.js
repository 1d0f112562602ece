// A stop that only its maker can send is shown to whoever holds the tablet, also when nobody is logged in.
import { entries, state } from "../data.js";
import { fill, h, notice } from "../ui/dom.js";

export function phoneLine({ shown }) {
  const { site, phone } = shown ?? {};
  if (!phone) return h("p", {}, h("b", {}, gettext("Phone the office.")));
  const number = h("a", { href: `tel:${phone.match(/\+?\d[\d\s().-]*/)?.[0].replace(/[^+\d]/g, "") ?? ""}` }, phone);
  return h("p", {}, h("b", {}, fill(gettext("Phone %(site)s:"), { site }), " ", number));
}

export function waitingStops() {
  const { user, loggedIn } = state();
  const waits = (entry) => !entry.answer && (entry.madeBy.id !== user?.id || loggedIn === false);
  const stops = entries().filter((entry) => entry.shown?.stops && waits(entry));
  const text = gettext("%(record)s. The office has not been told: this is sent only when %(name)s logs in.");
  return stops
    .filter((entry) => entry === stops.find((other) => other.bearing === entry.bearing))
    .map((entry) =>
      h(
        "div",
        { role: "alert", "data-waiting-stop": entry.id },
        notice(
          "error",
          h("b", {}, gettext("Stop the machine")),
          h("p", {}, fill(text, { record: entry.label, name: entry.madeBy.name })),
          phoneLine(entry),
        ),
      ),
    );
}
