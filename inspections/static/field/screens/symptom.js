import { tell } from "../ui/dialogs.js";
import { button, card, h, heading, live, notice } from "../ui/dom.js";
import { choice, textField } from "../ui/fields.js";
import { words } from "../ui/words.js";
import { openDraft } from "../visit/draft.js";
import { placeOf } from "../visit/standing.js";

export async function symptomScreen(bearing) {
  const draft = await openDraft(bearing, "finding", gettext("Symptom"), { kind: null });
  const { values } = draft;
  const { symptoms } = words();
  const advice = live(
    () => values.kind && notice(symptoms[values.kind].stops ? "stop" : "warning", symptoms[values.kind].action),
  );
  function picked() {
    draft.changed();
    advice.update();
  }
  function save() {
    if (!values.kind) return tell(gettext("Not saved yet"), gettext("Choose a symptom."));
    return draft.save("finding", (at) => ({ kind: values.kind, found_at: at, detail: values.note }));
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
