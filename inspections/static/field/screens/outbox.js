import { entries, exportUnsent, howToCorrect, now, refreshPack, signOut, state, switchUser, sync } from "../data.js";
import { ask, tell } from "../ui/dialogs.js";
import { button, card, fill, go, h, heading, link, live, notice, row, soft } from "../ui/dom.js";
import { timeText } from "../ui/words.js";
import { quietly } from "../visit/draft.js";
import { machineById } from "../visit/standing.js";
import { settleVisits } from "../visit/visit.js";

const MOST_SENT = 30;
const MARKS = { waiting: "◷", sending: "↑", refused: "✕", sent: "✓" };

const isMine = (entry) => entry.madeBy.id === state().user?.id;
const messages = (problem) =>
  typeof problem === "object" ? Object.values(problem ?? {}).flatMap(messages) : [String(problem)];

export const problemsOf = (entry) => messages(entry.problems).map((text) => notice("error", text));

export function progressText(entry) {
  if (entry.state === "sent") return gettext("Sent to the server");
  if (entry.state === "refused") return gettext("Refused by the server, kept on this tablet");
  if (!isMine(entry)) return fill(gettext("Waits until %(name)s logs in"), entry.madeBy);
  return entry.state === "sending" ? gettext("Sending…") : gettext("On this tablet, waiting to be sent");
}

export async function saveToFile() {
  const stamp = now().toISOString().slice(0, 19).replaceAll(":", "");
  for (const [index, file] of (await exportUnsent()).entries()) {
    const href = URL.createObjectURL(file);
    h("a", { href, download: `slewlog-unsent-${stamp}-${index + 1}.json` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}

export function correctLink(entry) {
  const address = `#/outbox/${entry.id}`;
  if (!isMine(entry) || !state().pack) return null;
  if (entry.state === "refused") return link(address, gettext("Correct"), "primary");
  if (howToCorrect(entry.id)) return link(address, gettext("See or change"));
  return entry.kind !== "signature" && link(address, gettext("See"));
}

function entryCard(entry) {
  const count = entry.kind === "signature" ? 0 : entry.photoCount;
  const photos = count > 0 && fill(ngettext("%(count)s photo", "%(count)s photos", count), { count });
  return h(
    "section",
    { class: `card entry is-${entry.state}` },
    h("h3", {}, entry.label),
    soft([entry.madeBy.name, timeText(entry.madeAt, machineById(entry.machine)), photos].filter(Boolean).join(" · ")),
    h("p", { class: "progress" }, `${MARKS[entry.state]} ${progressText(entry)}`),
    entry.answer?.hours_set_aside &&
      notice("warning", gettext("Its hours contradict the meter's other readings and were set aside.")),
    entry.answer?.moved && soft(gettext("The machine has since moved to another site.")),
    entry.amends && soft(fill(gettext("A correction: %(reason)s"), entry.amends)),
    entry.superseded && soft(gettext("A correction takes its place.")),
    entry.failure && notice("warning", entry.failure),
    problemsOf(entry),
    correctLink(entry),
  );
}

async function leave() {
  const { online } = state();
  const count = entries().filter((entry) => isMine(entry) && entry.state !== "sent").length;
  const unsent = ngettext(
    "%(count)s record of yours is unsent. It stays on this tablet until you log in again.",
    "%(count)s records of yours are unsent. They stay on this tablet until you log in again.",
    count,
  );
  const stops = entries().some((entry) => isMine(entry) && !entry.answer && entry.shown?.stops);
  const text = [
    stops && gettext("The office has not been told of a machine that must stop. Phone them first."),
    !online && gettext("There is no signal. You cannot log in again, or see your machines, until there is one."),
    count ? fill(unsent, { count }) : gettext("All your records have been sent."),
  ];
  if (
    !(await ask(online ? gettext("Sign out?") : gettext("Sign out with no signal?"), text.filter(Boolean).join(" "), [
      [gettext("Stay"), false],
      [gettext("Sign out"), true],
    ]))
  )
    return;
  try {
    await signOut();
    go("#/");
  } catch (error) {
    await tell(gettext("Not signed out"), error.message);
  }
}

function people() {
  const { user, people: known } = state();
  const switchTo = (person) =>
    button(fill(gettext("Switch to %(name)s"), person), () => switchUser(person.id).then(() => go("#/")));
  return card(
    h("h2", {}, user ? fill(gettext("Working as %(name)s"), user) : gettext("Nobody is logged in")),
    row(
      known.filter(({ id }) => id !== user?.id).map(switchTo),
      user && button(gettext("Sign out"), leave),
      link("/", gettext("Office pages")),
    ),
  );
}

export async function outboxScreen() {
  if (state().user && state().pack) await quietly(settleVisits());
  const sendNow = () => quietly(sync().then(refreshPack));
  const group = (title, found) => found.length > 0 && [h("h2", {}, title), found.map(entryCard)];
  return live(
    () => {
      const all = [...entries()].reverse();
      const unsent = all.filter((entry) => entry.state !== "sent");
      return [
        heading("#/", gettext("Outbox")),
        row(
          button(gettext("Send and refresh"), sendNow, "primary"),
          unsent.length > 0 && button(gettext("Save unsent records to a file"), saveToFile),
        ),
        !unsent.length && notice("", gettext("Everything has been sent.")),
        group(
          gettext("Needs correcting"),
          unsent.filter((entry) => isMine(entry) && entry.state === "refused"),
        ),
        group(
          gettext("Waiting"),
          unsent.filter((entry) => isMine(entry) && entry.state !== "refused"),
        ),
        group(
          gettext("Other people's records"),
          unsent.filter((entry) => !isMine(entry)),
        ),
        people(),
        group(gettext("Sent"), all.filter((entry) => isMine(entry) && entry.state === "sent").slice(0, MOST_SENT)),
      ];
    },
    h("div", { class: "stack narrow" }),
  );
}
