import { tell } from "../ui/dialogs.js";
import { button, card, h, heading, live, notice } from "../ui/dom.js";
import { choice, pressable, textField } from "../ui/fields.js";
import { words } from "../ui/words.js";
import { openDraft } from "../visit/draft.js";
import { placeOf } from "../visit/standing.js";

export async function symptomScreen(bearing) {
  const draft = await openDraft(bearing, "finding", gettext("Symptom"), { kind: null });
  const { values } = draft;
  const { symptoms } = words();
  function mark() {
    values.stops = !values.stops;
    picked();
  }
  const advice = live(() => {
    if (!values.kind) return null;
    const { stops, action } = symptoms[values.kind];
    if (stops) return notice("stop", action);
    return [
      values.stops ? notice("stop", words().actions.stop) : notice("warning", action),
      pressable(gettext("The machine must stop"), Boolean(values.stops), mark),
    ];
  });
  function picked() {
    draft.changed();
    advice.update();
  }
  function save() {
    if (!values.kind) return tell(gettext("Not saved yet"), gettext("Choose a symptom."));
    const stops = Boolean(values.stops) && !symptoms[values.kind].stops;
    return draft.save("finding", (at) => ({ kind: values.kind, found_at: at, detail: values.note, stops }));
  }
  const kinds = Object.entries(symptoms).map(([kind, { label }]) => [kind, label]);
  const body = h(
    "div",
    { class: "columns" },
    card(choice(gettext("What did you notice?"), values, "kind", kinds, picked, { style: "stack" })),
    card(textField(gettext("Note"), values, "note", draft.changed), draft.photos, draft.discard),
  );
  const footer = h("div", { class: "footer stack" }, advice.node, button(gettext("Save"), save, "primary big"));
  return {
    node: h(
      "div",
      { class: "stack" },
      heading(draft.back, gettext("Report a symptom"), placeOf(bearing)),
      body,
      footer,
    ),
  };
}
