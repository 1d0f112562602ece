import { afterDoubleTap, button, h, row } from "./dom.js";
import { display, keypad } from "./keypad.js";

function modal(title, content) {
  return new Promise((resolve) => {
    const dialog = h("dialog", { "aria-label": title, onclose: () => finish(undefined) });
    function finish(answer) {
      dialog.remove();
      resolve(answer);
    }
    dialog.append(h("div", { class: "stack", tabindex: -1, autofocus: true }, h("h2", {}, title), content(finish)));
    document.body.append(dialog);
    dialog.showModal();
  });
}

// `answers` are [label, value]; the first is the one advised. Escape gives undefined.
export function ask(title, text, answers) {
  return modal(title, (finish) => [
    h("p", {}, text),
    answers.map(([label, value], index) => afterDoubleTap(button(label, () => finish(value), index ? "" : "primary"))),
  ]);
}

export const tell = (title, text) => ask(title, text, [[gettext("Close"), true]]);

export function askNumber(title, { unit = "", value = "", ...limits }) {
  return modal(title, (finish) => {
    const shown = h("div", {}, display(title, value, unit));
    const set = (text) => shown.replaceChildren(display(title, (value = text), unit));
    const enter = () => finish(value.replace(/\.$/, ""));
    return [
      shown,
      keypad({ get: () => value, set, enter, ...limits }),
      row(
        button(gettext("Cancel"), () => finish(undefined)),
        button(gettext("OK"), enter, "primary"),
      ),
    ];
  });
}
