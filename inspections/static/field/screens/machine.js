import { listDrafts } from "../data.js";
import { causeList } from "../ui/causes.js";
import { button, card, fill, go, h, heading, live, notice, row, soft } from "../ui/dom.js";
import { wearHistory } from "../ui/history.js";
import { badge, dayText, hoursText, length, taskBadge, usualUnit, words } from "../ui/words.js";
import { bearingsOf, machineById, mustStop, standing, taskStatus } from "../visit/standing.js";
import { taskKind } from "../visit/task_kinds.js";
import { openVisit, recordsOf } from "../visit/visit.js";
import { meterCard } from "./meter.js";

const ORDER = ["overdue", "due_soon", "unknown", "ok", "done"];

const deferredText = (task) => fill(gettext("deferred to %(day)s"), { day: dayText(task.deferred_until) });

function dueText(task, machine) {
  if (task.unrecorded) return task.deferred_until ? deferredText(task) : "";
  const isEstimated = machine.has_meter === false && task.projected_on && !(task.due_on <= task.projected_on);
  const when = isEstimated
    ? [fill(gettext("about %(day)s (estimated hours)"), { day: dayText(task.projected_on) })]
    : [task.due_on && dayText(task.due_on), task.due_hours != null && hoursText(task.due_hours)];
  return [when.filter(Boolean).join(" / "), task.deferred_until && deferredText(task)].filter(Boolean).join(" · ");
}

function bearingCard(bearing, visit, open, drafts) {
  const { condition, causes, wear, limit, provisional, methods } = standing(bearing, visit);
  const base = `#/bearing/${bearing.id}`;
  const scheduled = bearing.tasks.map((task) => ({ ...task, status: taskStatus(bearing, task, visit) }));
  const others = Object.keys(words().tasks)
    .filter((task) => !scheduled.some((one) => one.task === task) && (bearing.geared || !taskKind(task)?.geared_only))
    .map((task) => ({ task, title: words().tasks[task] }));
  const routeOf = (task) => (task === "wear_measurement" ? `${base}/measure` : `${base}/service/${task}`);
  function taskButton(task) {
    const detail = drafts.includes(routeOf(task.task))
      ? gettext("Unfinished draft")
      : task.status !== "done" && dueText(task, machineById(bearing.machine) ?? {});
    const text = h("span", {}, h("b", {}, task.title), detail && h("small", {}, detail));
    const status = taskBadge(task.status, task.unrecorded);
    return button([text, status], open(routeOf(task.task)), "item", { "data-task": task.task });
  }
  const figures = { wear: length(wear, usualUnit()), limit: length(limit, usualUnit()) };
  const node = card(
    h("div", { class: "spread" }, h("h2", {}, bearing.position), badge(condition)),
    soft(
      [bearing.maker, bearing.designation, bearing.serial].filter(Boolean).join(" · ") ||
        gettext("Ring not identified"),
    ),
    wear != null &&
      limit != null &&
      h("p", {}, fill(gettext("Wear %(wear)s of %(limit)s"), figures), provisional && ` · ${gettext("Provisional")}`),
    condition !== "ok" && condition !== "attention" && !mustStop(condition) && h("p", {}, words().actions[condition]),
    causeList(causes),
    scheduled.sort((one, other) => ORDER.indexOf(one.status) - ORDER.indexOf(other.status)).map(taskButton),
    Object.values(methods).map((verdict) => wearHistory(bearing, verdict)),
    row(
      button(gettext("Report a symptom"), open(`${base}/symptom`)),
      button(gettext("Other checks"), open(`${base}/check`)),
      others.map(({ task, title }) => button(title, open(routeOf(task)), "", { "data-task": task })),
    ),
  );
  node.dataset.bearing = bearing.id;
  return node;
}

export async function machineScreen(machine) {
  const visit = await openVisit(machine.id);
  const drafts = (await listDrafts()).map(({ value }) => value.route);
  const meter = machine.has_meter === false ? null : meterCard(machine, visit, () => update());
  // Hours that are typed but not confirmed are taken along, not dropped.
  const open = (route) => async () => (!meter || (await meter.accept())) && go(route);
  const finish = () => open(recordsOf(visit).length ? `#/machine/${machine.id}/sign` : "#/")();

  const alarms = live(() => [
    bearingsOf(machine)
      .map((bearing) => [bearing, standing(bearing, visit).condition])
      .filter(([, condition]) => mustStop(condition))
      .map(([bearing, condition]) => notice("stop", `${bearing.position}: ${words().actions[condition]}`)),
    machineById(machine.id)?.laid_up && notice("", gettext("This machine is laid up.")),
  ]);
  const bearings = live(() => [
    bearingsOf(machine).map((bearing) => bearingCard(bearing, visit, open, drafts)),
    !bearingsOf(machine).length && notice("", gettext("No bearing is registered on this machine.")),
    button(recordsOf(visit).length ? gettext("Sign and finish") : gettext("Finish"), finish, "primary big"),
  ]);
  function update() {
    alarms.update();
    bearings.update();
  }
  const body = meter ? h("div", { class: "columns visit" }, meter.node, bearings.node) : bearings.node;
  return {
    node: h("div", { class: "stack" }, heading("#/", machine.tag, machine.description), alarms.node, body),
    update,
  };
}
