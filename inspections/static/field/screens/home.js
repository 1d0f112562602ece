import { deleteDraft, now, state, sync } from "../data.js";
import { logInAddress } from "../ui/bar.js";
import { causeText } from "../ui/causes.js";
import { button, card, fill, h, link, live, soft } from "../ui/dom.js";
import { badge, taskBadge } from "../ui/words.js";
import { confirmDiscard } from "../visit/draft.js";
import { machineById, mustStop, standing, taskStatus } from "../visit/standing.js";
import { settleVisits } from "../visit/visit.js";

const PAGE = 30;
const URGENCY = ["overdue", "due_soon", "unknown", "ok"];

export function firstRunScreen() {
  function advice() {
    const { online, loggedIn, people } = state();
    if (!online && people.length) {
      const text = gettext("You can log in only with a signal. Those who are still signed in can go on working.");
      return [h("p", {}, text), link("#/outbox", gettext("Switch person"), "primary big")];
    }
    if (!online) {
      const text = gettext("There is no data on this tablet yet. Go where there is a signal, once.");
      return [h("p", {}, text), button(gettext("Try again"), sync, "primary big")];
    }
    if (loggedIn) return [h("p", {}, gettext("Fetching your machines…")), button(gettext("Try again"), sync)];
    const text = gettext("Log in once with a signal. After that you can work without one.");
    return [h("p", {}, text), link(logInAddress(), gettext("Log in"), "primary big")];
  }
  return live(() => card(h("h1", {}, gettext("Slewlog in the field")), advice()), h("div", { class: "narrow" }));
}

function summaries() {
  const { pack, user } = state();
  const byId = new Map(pack.machines.map((machine) => [machine.id, { machine, bearings: [], due: [] }]));
  const today = now().toISOString().slice(0, 10);
  for (const bearing of pack.bearings) {
    const summary = byId.get(bearing.machine);
    summary.bearings.push(bearing);
    for (const task of bearing.tasks) {
      const status = taskStatus(bearing, task);
      const mine = task.assignee === user.id;
      const due = (status === "overdue" || status === "due_soon") && !(task.deferred_until > today);
      const { title, unrecorded } = task;
      if (status !== "done" && (mine || due)) summary.due.push({ title, status, mine, unrecorded });
    }
  }
  const urgency = ({ due }) => Math.min(URGENCY.length, ...due.map(({ status }) => URGENCY.indexOf(status)));
  return [...byId.values()].map((one) => ({ ...one, urgency: urgency(one) })).sort((a, b) => a.urgency - b.urgency);
}

function machineLink({ machine, bearings, due, urgency }) {
  const { sites } = state().pack;
  const site = sites.length > 1 && sites.find(({ id }) => id === machine.site)?.name;
  const standings = bearings.map((bearing) => standing(bearing));
  const found = new Set(standings.map((one) => one.condition));
  const causes = new Set(standings.flatMap((one) => one.causes.map(causeText)));
  const unrecorded = due.every((task) => task.status !== "overdue" || task.unrecorded);
  // A machine is green only when all its bearings are.
  const conditions = [...found].filter((one) => one !== "ok" || found.size === 1);
  const work = [...new Set(due.map(({ title }) => title))].join(", ");
  return h(
    "a",
    { href: `#/machine/${machine.id}`, class: `button item ${conditions.some(mustStop) ? "stops" : ""}` },
    h(
      "span",
      {},
      h("b", {}, machine.tag),
      h("small", {}, [site, work || machine.description].filter(Boolean).join(" · ")),
      causes.size > 0 && h("small", {}, [...causes].join(" ")),
    ),
    h(
      "span",
      { class: "badges" },
      conditions.map((one) => badge(one)),
      due.length > 0 && taskBadge(URGENCY[urgency], unrecorded),
    ),
  );
}

function matches({ machine, bearings }, query) {
  const named = bearings.flatMap(({ position, designation, serial }) => [position, designation, serial]);
  const text = [machine.tag, machine.description, ...named].join(" ").toLowerCase();
  return String(machine.id) === query || query.split(/\s+/).every((word) => text.includes(word));
}

export async function homeScreen() {
  let { unfinished, unsigned } = await settleVisits();
  let limit = PAGE;
  const search = h("input", {
    type: "search",
    "aria-label": gettext("Search"),
    placeholder: gettext("Search machines"),
  });

  function showMore() {
    limit += PAGE;
    lists.update();
  }
  const group = (title, found) =>
    found.length > 0 && [
      h("h2", {}, `${title} (${found.length})`),
      h("div", { class: "tiles" }, found.slice(0, limit).map(machineLink)),
      found.length > limit && button(gettext("Show more"), showMore),
    ];

  function draft({ key, value }) {
    async function discard() {
      if (!(await confirmDiscard(value.label))) return;
      await deleteDraft(key);
      unfinished = unfinished.filter((one) => one.key !== key);
      lists.update();
    }
    const name = { "aria-label": fill(gettext("Discard %(draft)s"), { draft: value.label }) };
    return h("div", { class: "pair" }, link(value.route, value.label, "item draft"), button("✕", discard, "", name));
  }

  function toSign({ machine }) {
    const text = fill(gettext("%(machine)s · not signed yet"), { machine: machineById(machine)?.tag ?? machine });
    return link(`#/machine/${machine}`, text, "item draft");
  }

  const lists = live(() => {
    const all = summaries();
    const query = search.value.trim().toLowerCase();
    if (query) {
      return (
        group(
          gettext("Found"),
          all.filter((one) => matches(one, query)),
        ) || soft(gettext("No machine matches."))
      );
    }
    const mine = ({ due }) => due.some((task) => task.mine);
    return [
      unfinished.length + unsigned.length > 0 && h("h2", {}, gettext("Unfinished")),
      unfinished.map(draft),
      unsigned.map(toSign),
      group(gettext("Assigned to me"), all.filter(mine)),
      group(
        gettext("Overdue or due soon"),
        all.filter((one) => one.due.length && !mine(one)),
      ),
      group(
        gettext("Nothing due"),
        all.filter((one) => !one.due.length),
      ),
      !all.length && soft(gettext("Your sites have no machines yet. A planner adds them on the office pages.")),
    ];
  });
  search.addEventListener("input", lists.update);
  const top = h("div", { class: "halves" }, link("#/scan", gettext("Scan"), "primary big"), search);
  return { node: h("div", { class: "stack" }, h("h1", {}, gettext("My work")), top, lists.node), update: lists.update };
}
