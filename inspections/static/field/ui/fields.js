// Controls bound to one property of an object. `changed` is called after each edit.
import { scalePhoto } from "../data.js";
import { askNumber, tell } from "./dialogs.js";
import { button, fill, h, live, put, row } from "./dom.js";

const MOST_PHOTOS = 10;

export const pressable = (label, pressed, action, attributes = {}) =>
  button(label, action, "choice", { "aria-pressed": String(pressed), ...attributes });

// `options` are [value, label]. With `optional`, a second tap takes the answer back.
export function choice(label, values, name, options, changed, { optional = false, style = "row" } = {}) {
  const pick = (value) => {
    values[name] = optional && values[name] === value ? null : value;
    group.update();
    changed();
  };
  const group = live(
    () => options.map(([value, text]) => pressable(text, values[name] === value, () => pick(value))),
    h("div", { class: style }),
  );
  return h("fieldset", {}, h("legend", {}, label), group.node);
}

export const yesOrNo = () => [
  [true, gettext("Yes")],
  [false, gettext("No")],
];

export function textField(label, values, name, changed, { max = 2000, type = "text", step = null } = {}) {
  const input = h(max > 200 ? "textarea" : "input", { maxlength: max, type: max > 200 ? null : type, step });
  input.value = values[name] ?? "";
  input.addEventListener("input", () => {
    values[name] = input.value;
    changed();
  });
  return h("label", { class: "field" }, h("span", {}, label), input);
}

export function numberField(label, values, name, changed, options) {
  async function edit() {
    const answer = await askNumber(label, { ...options, value: String(values[name] ?? "") });
    if (answer === undefined) return;
    values[name] = answer;
    field.update();
    changed();
  }
  const shown = () => (values[name] ? `${values[name]} ${options.unit}` : gettext("Enter"));
  const field = live(() => button([h("span", {}, label), h("b", {}, shown())], edit, "spread"));
  return field.node;
}

export function picture(blob, alt = "") {
  const release = (event) => URL.revokeObjectURL(event.target.src);
  return h("img", { src: URL.createObjectURL(blob), alt, onload: release, onerror: release });
}

export function photoField(values, changed) {
  const list = row();
  function draw() {
    const remove = (index) => () => {
      values.photos.splice(index, 1);
      draw();
      changed();
    };
    const name = (index) => ({ "aria-label": fill(gettext("Remove photo %(number)s"), { number: index + 1 }) });
    put(
      list,
      values.photos.map((blob, index) => button([picture(blob), "✕"], remove(index), "photo", name(index))),
    );
  }
  async function add(files) {
    const room = MOST_PHOTOS - values.photos.length;
    for (const file of files.slice(0, room)) values.photos.push(await scalePhoto(file));
    draw();
    changed();
    if (files.length > room) {
      tell(gettext("Too many photos"), fill(gettext("A record takes %(count)s photos."), { count: MOST_PHOTOS }));
    }
  }
  const input = h("input", { type: "file", accept: "image/*", multiple: true, hidden: true });
  let adding = Promise.resolve();
  input.addEventListener("change", () => {
    const files = [...input.files];
    adding = adding.then(() => add(files));
    input.value = "";
  });
  draw();
  const node = h(
    "div",
    { class: "stack" },
    button(gettext("Add a photo"), () => input.click()),
    input,
    list,
  );
  return { node, ready: () => adding, waitFor: (work) => (adding = adding.then(() => work)) };
}
