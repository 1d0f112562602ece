// The part of a service's screen that is about bolts.
import { entries } from "../data.js";
import { boltPicker } from "../ui/bolt_picker.js";
import { card, fill, h, notice, put, soft } from "../ui/dom.js";
import { choice } from "../ui/fields.js";
import { boltsText, dayText, ringNames, siteDay, words } from "../ui/words.js";

function looseBefore(bearing) {
  const here = entries()
    .filter(({ payload, inPack }) => payload.bearing === bearing.id && !inPack && boltsText(payload.loose_bolts))
    .map(({ payload }) => ({ day: siteDay(payload.done_at, bearing.machine), loose: payload.loose_bolts }));
  return [...(bearing.loose_before ?? []), ...here].reverse();
}

export function bolting(bearing, task, { values, changed }) {
  values.broken ??= { outer: [], inner: [] };
  const earlier = looseBefore(bearing);
  const pickers = (name, title) =>
    h(
      "div",
      { class: "rings" },
      Object.entries(ringNames()).map(([ring, label]) =>
        boltPicker({
          title: fill(title, { ring: label }),
          count: bearing.bolts[ring],
          chosen: values[name][ring],
          before: earlier.flatMap(({ loose }) => loose[ring] ?? []),
          changed,
        }),
      ),
    );
  const folded = (summary, name, title) =>
    h("details", { open: Boolean(boltsText(values[name])) }, h("summary", {}, summary), pickers(name, title));
  const titles = { loose: gettext("%(ring)s, loose"), replaced: gettext("%(ring)s, replaced") };
  const history =
    earlier.length > 0 &&
    notice(
      "warning",
      h("b", {}, gettext("Loose before (yellow on the ring)")),
      earlier.map(({ day, loose }) => h("p", {}, `${dayText(day)}: ${boltsText(loose)}`)),
    );
  if (task !== "bolt_check") {
    return {
      lead: card(
        history,
        pickers("replaced", titles.replaced),
        folded(gettext("Bolts that were loose"), "loose", titles.loose),
      ),
      payload: () => ({ loose_bolts: values.loose, replaced_bolts: values.replaced }),
    };
  }

  const followUp = h("div", { class: "stack" });
  const draw = () =>
    put(
      followUp,
      values.found === "loose" && pickers("loose", titles.loose),
      values.found === "broken"
        ? [
            notice("stop", words().symptoms.broken_bolt.action),
            soft(gettext("This is saved as a finding, and the bolt check stays open. Pick the bolt if you can.")),
            pickers("broken", gettext("%(ring)s, broken")),
          ]
        : values.found && folded(gettext("Bolts that you replaced"), "replaced", titles.replaced),
    );
  function answered() {
    draw();
    changed();
  }
  const answers = [
    ["tight", gettext("All tight")],
    ["loose", gettext("Some loose")],
    ["broken", gettext("One broken")],
  ];
  function missing() {
    const picked = boltsText(values.loose);
    if (!values.found) return gettext("Say what you found: all tight, some loose, or one broken.");
    if (values.found === "loose") return !picked && gettext("Pick the loose bolts on the ring.");
    const contradiction = gettext("You picked loose bolts: %(bolts)s. Tap Some loose, and keep or unpick them.");
    return values.found === "tight" && picked && fill(contradiction, { bolts: picked });
  }
  function finding() {
    if (values.found !== "broken") return null;
    const named = (text, bolts) => boltsText(bolts) && fill(text, { bolts: boltsText(bolts) });
    const parts = [
      named(gettext("Broken: %(bolts)s."), values.broken),
      named(gettext("Loose: %(bolts)s."), values.loose),
    ];
    return { kind: "broken_bolt", detail: [...parts, values.note].filter(Boolean).join(" ") };
  }
  draw();
  const question = choice(gettext("What did you find?"), values, "found", answers, answered, { style: "row answers" });
  return {
    lead: card(question, history, followUp),
    missing,
    finding,
    payload: () => ({ loose_bolts: values.loose, replaced_bolts: values.replaced }),
  };
}
