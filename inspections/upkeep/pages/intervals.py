from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from fleet.makers import lenders
from fleet.models import Bearing, RecordQuerySet, Role, Site
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.condition.operations.in_force import SiteIntervals, intervals_of
from inspections.models import ChosenInterval
from inspections.models.planning import CentralLubrication
from inspections.planning.operations.decisions import set_central_lubrication
from inspections.planning.work_plan import planned_tasks
from inspections.upkeep import labels
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.pages.recording import RecordForm, source_field
from inspections.upkeep.rules.intervals import BOLT_REPLACEMENT, WEAR_MEASUREMENT, Interval
from inspections.wear.pages.decisions import records_of
from slewlog.forms import DayField

PRESETS: dict[str, tuple[Any, dict[str, Any]]] = {
    "ship-crane": (
        _("Ship crane: measure every 6 months"),
        {"task": WEAR_MEASUREMENT, "hours": 1000, "months": 6, "source": _("Common practice on ship cranes")},
    ),
    "bolt-replacement": (
        _("Replace bolts every 14 000 h or 7 years"),
        {
            "task": BOLT_REPLACEMENT,
            "hours": lenders.BOLT_REPLACEMENT.hours,
            "months": lenders.BOLT_REPLACEMENT.months,
            "source": lenders.BOLT_REPLACEMENT_SOURCE,
        },
    ),
}


class IntervalForm(RecordForm):
    task = forms.ChoiceField(label=_("Task"), choices=labels.TASKS)
    hours = forms.IntegerField(label=_("Operating hours"), min_value=1, required=False)
    months = forms.IntegerField(label=_("Months"), min_value=0, required=False)
    days = forms.IntegerField(label=_("Days"), min_value=0, required=False)
    fixed_from = DayField(
        label=_("Fixed calendar from"),
        help_text=_(
            "Work is then due on this date and at each interval after it, whenever it was last done. "
            "For every Monday, give 7 days and a Monday. For each 1 March, give 12 months and a 1 March."
        ),
        required=False,
    )
    source = source_field()


class CentralLubricationForm(RecordForm):
    raceway = forms.BooleanField(label=_("A central system greases the raceway"), required=False)
    gear = forms.BooleanField(label=_("A central system greases the gear"), required=False)
    source = source_field()


def _central_decisions(bearing: Bearing) -> RecordQuerySet[CentralLubrication]:
    return CentralLubrication.objects.filter(bearing=bearing).select_related("recorded_by", "voided_by")


def _kept_intervals(bearing: Bearing) -> dict[str, Interval]:
    """From a ring of another type or from a former site. They can only shorten an interval."""
    sites = SiteIntervals(bearing.machine_id, bearing.machine.site_id)
    return intervals_of(records_of(bearing), bearing, sites)[1]


def _intervals_page(request: HttpRequest, scope: Bearing | Site, chosen: Q, back: str) -> HttpResponse:
    _name, initial = PRESETS.get(request.GET.get("preset", ""), ("", {}))
    kept = _kept_intervals(scope) if isinstance(scope, Bearing) else {}
    if interval := kept.get(task := request.GET.get("kept", "")):
        source = (interval.hours_source or interval.calendar_source).rpartition(" (")[0]  # without who entered it
        initial = {name: getattr(interval.fixed or interval, name) or None for name in ("months", "days")}
        initial |= {"task": task, "hours": interval.hours, "source": source}
        initial["fixed_from"] = interval.fixed and interval.fixed.first_on

    def act(data: dict[str, Any]) -> str:
        choose_interval(user_of(request), scope, **{name: value for name, value in data.items() if value is not None})
        messages.success(request, _("The interval is saved, and the due dates follow it."))
        return request.path

    return form_page(
        request,
        IntervalForm(posted(request), initial=initial),
        act,
        "inspections/upkeep/intervals.html",
        title=_("Intervals"),
        about=scope,
        back=back,
        presets=PRESETS,
        kept=kept,
        tasks=planned_tasks(scope.tasks.order_by("task")) if isinstance(scope, Bearing) else None,
        central=_central_decisions(scope) if isinstance(scope, Bearing) else None,
        chosen=ChosenInterval.objects.filter(chosen).select_related("recorded_by", "voided_by"),
    )


def bearing_intervals(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk)
    chosen = Q(bearing=bearing) | Q(site=bearing.machine.site)
    return _intervals_page(request, bearing, chosen, bearing.get_absolute_url())


def site_intervals(request: HttpRequest, pk: int) -> HttpResponse:
    site = visible(request, Site, pk)
    return _intervals_page(request, site, Q(site=site), reverse("site", args=[pk]))


def central_lubrication(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk)
    require(user_of(request), Role.PLANNER)
    back = reverse("bearing-intervals", args=[pk])
    standing = _central_decisions(bearing).not_voided().values("raceway", "gear").first()

    def act(data: dict[str, Any]) -> str:
        set_central_lubrication(user_of(request), bearing, **data)
        messages.success(request, _("The decision on central lubrication is saved."))
        return back

    return form_page(
        request,
        CentralLubricationForm(posted(request), initial=standing),
        act,
        title=_("Central lubrication"),
        intro=_("Greasing then becomes a check of the system, at the same interval."),
        about=bearing,
        back=back,
    )


urlpatterns = [
    path("bearings/<int:pk>/central-lubrication/", central_lubrication, name="central-lubrication"),
    path("bearings/<int:pk>/intervals/", bearing_intervals, name="bearing-intervals"),
    path("sites/<int:pk>/intervals/", site_intervals, name="site-intervals"),
]
