// What is always in view: who is working, what is unsent, how old the data is, and anything wrong with the tablet.
import { applyUpdate, entries, state } from "../data.js";
import { tell } from "./dialogs.js";
import { button, fill, h, link } from "./dom.js";
import { dataAge } from "./words.js";

export const logInAddress = () => `/login/?next=${encodeURIComponent(`/field/${location.hash}`)}`;

const warning = (title, text, style = "") => button(`⚠ ${title}`, () => tell(title, text), `flag ${style}`);

function flags(now) {
  return [
    now.storageError &&
      warning(
        gettext("Storage is failing"),
        `${gettext("New work may not be kept. Send what is unsent, then free some space.")} (${now.storageError})`,
        "danger",
      ),
    now.refused > 0 && link("#/outbox", fill(gettext("%(count)s refused"), { count: now.refused }), "flag danger"),
    entries().some(({ failure, madeBy }) => failure && madeBy.id === now.user?.id) &&
      link("#/outbox", gettext("Sending fails: see why"), "flag"),
    now.user && now.loggedIn === false && link(logInAddress(), gettext("Log in again to send"), "flag"),
    now.clockWrong &&
      warning(
        gettext("Wrong clock"),
        gettext("This tablet's clock differs from the server's. Records use the server's time. Set the clock."),
      ),
    !now.secure &&
      warning(
        gettext("No HTTPS: keep this page open"),
        gettext(
          "Recording and sending work. Without HTTPS the app cannot be installed, opened or reloaded with no signal, or scan with the camera. Ask your administrator for an HTTPS address.",
        ),
      ),
    now.secure &&
      now.user &&
      !now.persistent &&
      warning(
        gettext("Storage not protected"),
        gettext(
          "The browser may clear unsent records if the tablet runs out of space. Install the app from the browser's menu, and send your records soon.",
        ),
      ),
    now.updateReady && button(gettext("Update ready: restart"), applyUpdate, "flag"),
  ].filter(Boolean);
}

export function bar() {
  const now = state();
  const age = dataAge();
  const shown = flags(now);
  return [
    h(
      "nav",
      { "aria-label": gettext("Status") },
      h("a", { href: "#/", class: "who" }, h("b", {}, "Slewlog"), h("span", {}, now.user?.name)),
      h("p", { class: age.old ? "age old" : "age" }, !now.online && h("b", {}, gettext("Offline")), age.text),
      link("#/outbox", fill(gettext("%(count)s unsent"), { count: now.unsent }), now.unsent ? "unsent some" : "unsent"),
    ),
    shown.length > 0 && h("div", { class: "flags" }, shown),
  ];
}
