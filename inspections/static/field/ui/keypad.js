import { button, h } from "./dom.js";

const listeners = new WeakMap();

export function typed(text, key, { digits = 3, decimals = 5 } = {}) {
  if (key === "Backspace") return text.slice(0, -1);
  if (key === "-") return text.startsWith("-") ? text.slice(1) : `-${text}`;
  const next = (text + key).replace(/^(-?)\./, "$10.").replace(/^(-?)0(\d)/, "$1$2");
  const fraction = decimals ? `(\\.\\d{0,${decimals}})?` : "";
  return new RegExp(`^-?\\d{1,${digits}}${fraction}$`).test(next) ? next : text;
}

export const isNumber = (text) => /\d/.test(text ?? "");

export function display(label, text, unit) {
  return h("output", { class: "display", "aria-label": label }, h("b", {}, text), h("span", {}, unit));
}

// The next key begins a new number. Only Delete edits the old one.
export const startOver = (pad) => pad.classList.add("replacing");

export function keypad({ get, set, enter, signed = false, ...limits }) {
  function press(key) {
    if (key === "Enter") return enter();
    if (key === "-" && !signed) return;
    const replaces = node.classList.contains("replacing") && key !== "Backspace";
    node.classList.remove("replacing");
    set(typed(replaces ? "" : get(), key, limits));
  }
  const key = (value, label = value, name = null) =>
    button(label, () => press(value), "key", { "data-key": value, "aria-label": name });
  const node = h(
    "div",
    { class: "keypad replacing", role: "group", "aria-label": gettext("Keypad") },
    [..."789456123"].map((digit) => key(digit)),
    limits.decimals === 0 ? h("span") : key(".", ".", gettext("Decimal point")),
    key("0"),
    key("Backspace", "⌫", gettext("Delete")),
  );
  // A tapped key does not take the focus, so that Enter still means "next".
  node.addEventListener("mousedown", (event) => event.preventDefault());
  listeners.set(node, press);
  return node;
}

addEventListener("keydown", (event) => {
  const key = event.key === "," ? "." : event.key;
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, textarea")) return;
  if (!/^([\d.-]|Backspace|Enter)$/.test(key)) return;
  if (key === "Enter" && (event.repeat || event.target.matches("a, button, summary"))) return;
  const scope = document.querySelector("dialog[open]") ?? document.querySelector("main:not([inert])");
  const pad = scope?.querySelector(".keypad");
  if (!pad) return;
  event.preventDefault();
  document.activeElement.matches("a, button, summary") && document.activeElement.blur();
  listeners.get(pad)(key);
});
