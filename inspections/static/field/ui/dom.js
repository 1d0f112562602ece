// Elements are built from nodes and text, so that what users typed stays text.
const DOUBLE_TAP_MS = 450;
const CONTROLS = "button, a, [role=button]";

const nodes = (children) => [children].flat(Infinity).filter((child) => child || child === 0);

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...nodes(children));
  return element;
}

export const h = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const fill = (text, values) => interpolate(text, values, true);
export const link = (href, label, style = "") => h("a", { href, class: `button ${style}` }, label);
export const notice = (level, ...children) => h("div", { class: `notice ${level}` }, children);
export const soft = (...children) => h("p", { class: "soft" }, children);
export const card = (...children) => h("section", { class: "card stack" }, children);
export const row = (...children) => h("div", { class: "row" }, children);
export const put = (element, ...children) => element.replaceChildren(...nodes(children));

// Taps are ignored while the action runs.
export function button(label, action, style = "", attributes = {}) {
  let busy = false;
  async function onclick() {
    if (busy) return;
    const running = action();
    if (!(running instanceof Promise)) return;
    busy = true;
    await running.finally(() => (busy = false));
  }
  return h("button", { type: "button", class: `button ${style}`, onclick, ...attributes }, label);
}

// `back` is an address, or an action within the screen.
export function heading(back, title, subtitle) {
  const name = { "aria-label": gettext("Back") };
  return h(
    "div",
    { class: "heading" },
    typeof back === "function"
      ? button("←", back, "back", name)
      : h("a", { href: back, class: "button back", ...name }, "←"),
    h("div", {}, h("h1", {}, title), subtitle && soft(subtitle)),
  );
}

// Redraws only what looks different, so that a sync does not pull a button from under a finger.
export function live(draw, node = h("div", { class: "stack" })) {
  let drawn;
  function update() {
    const fresh = h("div", {}, draw());
    if (fresh.innerHTML === drawn) return;
    drawn = fresh.innerHTML;
    const focused = [...node.querySelectorAll(CONTROLS)].indexOf(document.activeElement);
    node.replaceChildren(...fresh.childNodes);
    node.querySelectorAll(CONTROLS)[focused]?.focus({ preventScroll: true });
  }
  update();
  return { node, update };
}

// The second half of a double tap must not dismiss what the first half brought up.
export function afterDoubleTap(control) {
  const off = "disabled" in control ? "disabled" : "inert";
  control[off] = true;
  setTimeout(() => (control[off] = false), DOUBLE_TAP_MS);
  return control;
}

export function go(hash, { replace = false } = {}) {
  if (replace) location.replace(hash);
  else location.hash = hash;
}
