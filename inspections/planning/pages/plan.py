"""The work plan, as a list and as a month."""

from collections import Counter
from statistics import mode
from typing import Any

from dateutil.relativedelta import relativedelta
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone

from fleet.exports.columns import list_response
from fleet.pages.base import page_of, user_of
from inspections.exports.lists import plan_columns, plan_rows
from inspections.models import Task
from inspections.planning import plan_list, plan_month
from inspections.planning.plan_filter import GREASING, URGENT, FilteredPlan
from inspections.planning.rounds import rounds_of
from inspections.planning.spare_list import spares_of
from inspections.planning.urgent_work import urgent_work
from inspections.planning.work_plan import planned_tasks
from inspections.upkeep.labels import TASKS
from inspections.upkeep.rules.intervals import GREASING_TASKS

VISITS_PER_PAGE = 15
URGENT_ON_TOP = 8
NARROWING = ("machine", "machine_id", "task", "assignee", "day", "status")  # filters within a site


def _list(request: HttpRequest, plan: FilteredPlan) -> dict[str, Any]:
    status = plan.chosen.get("status")
    tallies = plan_list.tallies(plan.in_period, plan.now)
    counts = sum((tally.counts for tally in tallies), Counter[str]())
    context: dict[str, Any] = {"counts": {name: counts[name] for name in plan_list.URGENCIES if counts[name]}}
    context["matters"] = matters = [] if plan.has("task", "day") and status != URGENT else plan.matters
    if status == URGENT:
        page = page_of(request, matters)
        return context | {"page": page, "urgent": urgent_work(list(page))}
    if plan.chosen.get("task") == GREASING:
        return context | _round(request, plan)

    # Naming the kinds that are wanted lets the index pass over the greasing.
    others = [kind for kind in TASKS if kind not in GREASING_TASKS]
    listed = plan.listed.filter(task__in=others) if plan.gathers_greasing else plan.listed
    page = page_of(request, plan_list.VisitOrder(listed, plan.now), VISITS_PER_PAGE)
    context |= {"page": page, "visits": plan_list.visits(listed, list(page), plan.now)}
    if page.number == 1 and not status:
        context["urgent"] = urgent_work(matters[:URGENT_ON_TOP])
    if page.number == 1 and plan.gathers_greasing:
        shown = plan_list.tallies(plan.listed, plan.now) if status else tallies
        context["rounds"] = rounds_of(shown, plan.listed, plan.sites)
    return context


def _round(request: HttpRequest, plan: FilteredPlan) -> dict[str, Any]:
    """A page of it can be ticked whole."""
    walk = ("site__name", "bearing__machine__tag", "bearing__position", "task")
    page = page_of(request, plan.listed.order_by(*walk).values_list("pk", flat=True), plan_list.MOST_AT_ONCE)
    tasks = planned_tasks(Task.objects.filter(pk__in=list(page)).order_by(*walk))
    return {"page": page, "round": tasks, "stops": plan_list.stops_of({task.bearing.machine_id for task in tasks})}


def _month(plan: FilteredPlan) -> dict[str, Any]:
    shown = [site for site in plan.sites if plan.chosen.get("site") in (None, "", str(site.pk))]
    today = mode(site.today() for site in shown) if shown else plan.now.date()
    month = plan.chosen.get("month") or today.replace(day=1)
    gathered = GREASING_TASKS if plan.gathers_greasing else ()
    weeks = plan_month.weeks_of(month, plan.tasks, plan.sites, plan.now, gathered)
    return {
        "today": today,
        "month": month,
        "earlier": month - relativedelta(months=1),
        "later": month + relativedelta(months=1),
        "weeks": weeks,
        "outside": plan_month.outside(weeks, plan.tasks, plan.sites, plan.now),
        "matters": plan.matters,
    }


def plan(request: HttpRequest) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    plan = FilteredPlan(user, request.GET, now)
    if download := list_response(request, "work-plan", plan_columns(now), plan_rows(plan.listed, now)):
        return download
    as_month = plan.chosen.get("view") == "month"
    context = _month(plan) if as_month else _list(request, plan)
    context |= {"form": plan.form, "chosen": plan.chosen, "as_month": as_month, "now": now, "sites": plan.sites}
    context["most_at_once"] = plan_list.MOST_AT_ONCE
    if not plan.has(*NARROWING):
        ahead = (context["later"] - context["today"]).days if as_month else plan.horizon
        context["spares"] = spares_of(user, site_id=plan.chosen.get("site"), within_days=ahead)
    return render(request, "inspections/planning/plan.html", context)


urlpatterns = [path("plan/", plan, name="plan")]
