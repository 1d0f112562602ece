"""The work plan, as a list of visits and as a month."""

from datetime import date, datetime
from statistics import mode
from typing import Any

from dateutil.relativedelta import relativedelta
from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.exports.columns import list_response
from fleet.models import Site, User
from fleet.pages.base import page_of, user_of
from inspections.exports.lists import plan_columns, plan_rows
from inspections.models import Task
from inspections.planning import plan_list, plan_month
from inspections.planning.spare_list import spares_of
from inspections.planning.work_plan import people_at
from inspections.upkeep import labels
from slewlog.forms import Form

VISITS_PER_PAGE = 20
USUAL_HORIZON = "14"
NARROWING = ("machine", "machine_id", "task", "assignee", "day", "status")  # filters within a site
HORIZONS = {"0": _("Due now"), "7": _("7 days"), "14": _("14 days"), "30": _("30 days"), "90": _("90 days")}


class PlanFilter(Form):
    machine = forms.CharField(label=_("Machine"), max_length=100, required=False, widget=forms.SearchInput)
    site = forms.ChoiceField(label=_("Site"), required=False)
    task = forms.ChoiceField(label=_("Task"), choices={"": _("All")} | labels.TASKS, required=False)
    assignee = forms.ChoiceField(label=_("Assigned to"), required=False)
    horizon = forms.ChoiceField(label=_("Looking ahead"), choices=HORIZONS, required=False)
    status = forms.ChoiceField(choices=labels.TASK_STATUSES, required=False, widget=forms.HiddenInput)
    view = forms.ChoiceField(choices={"list": "", "month": ""}, required=False, widget=forms.HiddenInput)
    month = forms.DateField(input_formats=["%Y-%m"], required=False, widget=forms.HiddenInput)
    day = forms.DateField(required=False, widget=forms.HiddenInput)
    machine_id = forms.IntegerField(min_value=1, max_value=2**63 - 1, required=False, widget=forms.HiddenInput)

    def __init__(self, query: dict[str, str], sites: list[Site]) -> None:
        super().__init__({"horizon": USUAL_HORIZON} | query)
        people = {str(person.pk): str(person) for person in people_at([site.pk for site in sites])}
        fields: dict[str, Any] = self.fields
        fields["site"].choices = {"": _("All")} | {str(site.pk): site.name for site in sites}
        fields["assignee"].choices = {"": _("Anyone"), "me": _("Me"), "nobody": _("Nobody")} | people

    def clean_month(self) -> date | None:
        month = self.cleaned_data["month"]
        if month and not 1950 <= month.year <= 2200:
            raise forms.ValidationError(_("Choose a month from 1950 to 2200."))
        return month


def _chosen_tasks(user: User, chosen: dict[str, Any]) -> QuerySet[Task]:
    lookups = {
        "site": "site_id",
        "machine": "bearing__machine__tag__icontains",
        "machine_id": "bearing__machine_id",
        "task": "task",
    }
    tasks = Task.objects.for_user(user).filter(**{lookups[name]: chosen[name] for name in lookups if chosen.get(name)})
    if who := chosen.get("assignee"):
        return plan_list.assigned_to(tasks, user.pk if who == "me" else None if who == "nobody" else int(who))
    return tasks


def _in_period(tasks: QuerySet[Task], sites: list[Site], chosen: dict[str, Any], now: datetime) -> QuerySet[Task]:
    if chosen.get("day"):
        return tasks.filter(pk__in=plan_list.with_day(tasks, sites).filter(day=chosen["day"]).values("pk"))
    return plan_list.coming_up(tasks, sites, now, int(chosen.get("horizon") or USUAL_HORIZON))


def _of_status(tasks: QuerySet[Task], chosen: dict[str, Any], now: datetime) -> QuerySet[Task]:
    if status := chosen.get("status"):
        return tasks.alias(urgency=plan_list.urgency(now)).filter(urgency=plan_list.URGENCIES.index(status))
    return tasks


def _list(
    request: HttpRequest, tasks: QuerySet[Task], sites: list[Site], chosen: dict[str, Any], now: datetime
) -> dict[str, Any]:
    tasks = _in_period(tasks, sites, chosen, now)
    listed = _of_status(tasks, chosen, now)
    counts = plan_list.counts_by_status(tasks, now)
    page = page_of(request, plan_list.visit_order(listed, now), VISITS_PER_PAGE)
    return {"counts": counts, "page": page, "visits": plan_list.visits(listed, list(page), now)}


def _shown(sites: list[Site], chosen: dict[str, Any]) -> list[Site]:
    return [site for site in sites if chosen.get("site") in (None, "", str(site.pk))]


def _month(tasks: QuerySet[Task], sites: list[Site], chosen: dict[str, Any], now: datetime) -> dict[str, Any]:
    shown = _shown(sites, chosen)
    today = mode(site.today() for site in shown) if shown else now.date()
    month = chosen.get("month") or today.replace(day=1)
    weeks = plan_month.weeks_of(month, tasks, sites, now)
    return {
        "today": today,
        "month": month,
        "earlier": month - relativedelta(months=1),
        "later": month + relativedelta(months=1),
        "weeks": weeks,
        "outside": plan_month.outside(weeks, tasks, sites, now),
    }


def plan(request: HttpRequest) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    sites = list(Site.objects.for_user(user))
    form = PlanFilter({name: request.GET.get(name, "") for name in request.GET}, sites)
    form.is_valid()  # a filter that cannot be read is named on the page, and left out
    chosen = form.cleaned_data
    tasks = _chosen_tasks(user, chosen)
    listed = _of_status(_in_period(tasks, sites, chosen, now), chosen, now)
    if download := list_response(request, "work-plan", plan_columns(now), plan_rows(listed, now)):
        return download
    as_month = chosen.get("view") == "month"
    context = _month(tasks, sites, chosen, now) if as_month else _list(request, tasks, sites, chosen, now)
    context |= {"form": form, "chosen": chosen, "as_month": as_month, "now": now, "sites": sites}
    if not any(chosen.get(name) for name in NARROWING):
        ahead = (context["later"] - context["today"]).days if as_month else int(chosen.get("horizon") or USUAL_HORIZON)
        context["spares"] = spares_of(user, site_id=chosen.get("site"), within_days=ahead)
    return render(request, "inspections/planning/plan.html", context)


urlpatterns = [path("plan/", plan, name="plan")]
