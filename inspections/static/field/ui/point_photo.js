import { scalePhoto } from "../data.js";
import { pointPhoto } from "../visit/point_photos.js";
import { button, card, h, put, soft } from "./dom.js";
import { picture } from "./fields.js";

// A new photo is part of the draft, and is sent with the measurement.
export function pointPhotoCard(bearing, draft) {
  const title = gettext("Where point 1 is");
  const body = h("div", { class: "stack point-photo" });
  const input = h("input", { type: "file", accept: "image/*", hidden: true, "data-point-photo": true });
  async function draw() {
    const stored = draft.values.pointPhoto ? null : await pointPhoto(bearing).catch(() => null);
    const blob = draft.values.pointPhoto ?? stored;
    const absent = bearing.point_photo
      ? gettext("The photo has not reached this tablet yet.")
      : gettext("There is no photo yet. Take one, so that the next person measures at the same place.");
    put(
      body,
      blob ? picture(blob, title) : soft(absent),
      draft.values.pointPhoto && soft(gettext("It is saved with this measurement.")),
      button(blob ? gettext("Take a new photo of point 1") : gettext("Take a photo of point 1"), () => input.click()),
    );
  }
  async function take(file) {
    draft.values.pointPhoto = await scalePhoto(file);
    draft.changed();
    draw();
  }
  input.addEventListener("change", () => {
    if (input.files.length) draft.waitFor(take(input.files[0]));
    input.value = "";
  });
  draw();
  return card(h("h2", {}, title), body, input);
}
