from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.makers import MAKERS
from fleet.exports.columns import list_response
from fleet.labels import DESIGNS
from fleet.models import Machine, Site
from fleet.pages.base import page_of, user_of
from inspections.condition import labels
from inspections.condition.by_id import statuses_by_id, tasks_by_bearing
from inspections.condition.fleet_list import filtered, tally, with_rank, worst_first, worst_ids
from inspections.condition.groups import GROUPS
from inspections.condition.rules.green import CONDITIONS
from inspections.exports.lists import fleet_columns
from inspections.models import BearingStatus, Task
from inspections.upkeep.rules.intervals import GREASING_TASKS
from slewlog.forms import Form

BEARINGS_PER_PAGE = 25
ANY = [("", _("All"))]


class FleetFilter(Form):
    text = forms.CharField(label=_("Serial number, machine or designation"), max_length=100, widget=forms.SearchInput)
    site = forms.TypedChoiceField(label=_("Site"), coerce=int)
    condition = forms.ChoiceField(label=_("Status"), choices=[*ANY, *labels.STATUSES.items()])
    maker = forms.ChoiceField(label=_("Maker"))
    design = forms.ChoiceField(label=_("Type"), choices=[*ANY, *DESIGNS.items()])
    overdue = forms.BooleanField(label=_("With overdue work"))
    group = forms.ChoiceField(choices=[(name, group.label) for name, group in GROUPS.items()], widget=forms.HiddenInput)

    def __init__(self, data: Any, sites: list[Site], other_makers: list[str]) -> None:
        super().__init__(data)
        fields: Any = self.fields
        fields["site"].choices = [*ANY, *((site.pk, site.name) for site in sites)]
        fields["maker"].choices = [*ANY, *((maker, maker) for maker in (*MAKERS, *other_makers))]
        for field in fields.values():
            field.required = False


def home(request: HttpRequest) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    sites = list(Site.objects.for_user(user))
    fleet = BearingStatus.objects.for_user(user).filter(in_service=True)
    other_makers = fleet.filter(other_maker__gt="").values_list("other_maker", flat=True)
    form = FleetFilter(request.GET, sites, sorted(other_makers.distinct()))
    form.is_valid()
    chosen = dict(form.cleaned_data)
    wanted = _conditions(chosen)
    by_place = {name: chosen[name] for name in chosen.keys() - {"condition", "group", "overdue"}}
    rows = filtered(with_rank(fleet, now), now, overdue=chosen["overdue"], **by_place)
    if wanted != CONDITIONS:
        rows = rows.filter(rank_now__in=[CONDITIONS.index(condition) for condition in wanted])
    every = worst_first(rows, now).select_related("bearing__machine__site").prefetch_related("bearing__tasks")
    if download := list_response(request, "fleet", fleet_columns(now), every):
        return download

    # The tiles count what the other filters leave, so that each one leads to as many rows as it says.
    groups = tally(filtered(fleet, now, **by_place), now)
    counts: Counter[str] = Counter()
    listed: Counter[tuple[int, bool]] = Counter()
    for (rank, late), count in groups.items():
        counts[CONDITIONS[rank]] += count
        if CONDITIONS[rank] in wanted and (late or not chosen.get("overdue")):
            listed[rank, late] = count

    page: Any = page_of(request, range(listed.total()), BEARINGS_PER_PAGE)
    ids = worst_ids(rows, listed, page.object_list, now)
    shown = statuses_by_id(ids)
    page.object_list = [shown[pk] for pk in ids if pk in shown]
    context = {
        "form": form,
        "page": page,
        "rows": fleet_rows(page.object_list, now),
        "tiles": [_tile(name, counts, chosen) for name in GROUPS],
        "total": sum(counts.values()),
        "chosen": chosen,
        "is_filtered": any(chosen.values()),
        "sites": sites,
        "now": now,
    }
    if user.is_manager:
        context["awaiting"] = fleet.filter(awaits_manager=True).count()
    if not counts and not context["is_filtered"]:
        context["first_machine"] = Machine.objects.for_user(user).first()
    return render(request, "inspections/condition/home.html", context)


def _conditions(chosen: dict[str, Any]) -> tuple[str, ...]:
    """The finer filter wins over a tile."""
    if chosen.get("condition"):
        return (chosen["condition"],)
    return GROUPS[chosen["group"]].conditions if chosen.get("group") else CONDITIONS


def _tile(name: str, counts: Counter[str], chosen: dict[str, Any]) -> dict[str, Any]:
    parts = {condition: counts[condition] for condition in GROUPS[name].conditions if counts[condition]}
    # The chosen tile leads back to the whole fleet.
    leads_to = None if chosen.get("group") == name and not chosen.get("condition") else name
    return {"name": name, "leads_to": leads_to, "group": GROUPS[name], "count": sum(parts.values()), "parts": parts}


def fleet_rows(statuses: Sequence[BearingStatus], now: datetime) -> list[dict[str, Any]]:
    """For parts/fleet_table.html. The statuses come with their bearings, machines and sites."""
    tasks = tasks_by_bearing(statuses)
    return [_row(status, tasks[status.pk], now) for status in statuses]


def _row(status: BearingStatus, tasks: list[Task], now: datetime) -> dict[str, Any]:
    late = [task for task in tasks if task.status_at(now) == "overdue"]
    coming = [task for task in tasks if task.first_due_on and task.task not in GREASING_TASKS]
    return {
        "status": status,
        "bearing": status.bearing,
        "condition": status.condition_at(now),
        "overdue": [task for task in late if task.task not in GREASING_TASKS],
        "only_unrecorded": all(task.unrecorded for task in late if task.task not in GREASING_TASKS),
        "greasing_late": any(task.task in GREASING_TASKS and not task.unrecorded for task in late),
        "greasing_unrecorded": any(task.task in GREASING_TASKS and task.unrecorded for task in late),
        "meter_unread": any(now >= task.unknown_at for task in tasks),
        "next": min(coming, key=lambda task: task.first_due_on or now.date(), default=None),
    }


urlpatterns = [path("", home, name="home")]
