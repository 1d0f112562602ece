from collections import Counter
from typing import Any

from django import forms
from django.db.models import Prefetch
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
from inspections.condition.fleet_list import filtered, tally, with_rank, worst_first, worst_ids
from inspections.condition.rules.green import CONDITIONS
from inspections.exports.lists import fleet_columns
from inspections.models import BearingStatus, Task
from slewlog.forms import Form

ANY = [("", _("All"))]


class FleetFilter(Form):
    text = forms.CharField(label=_("Serial number, machine or designation"), max_length=100, widget=forms.SearchInput)
    site = forms.TypedChoiceField(label=_("Site"), coerce=int)
    condition = forms.ChoiceField(label=_("Status"), choices=[*ANY, *labels.STATUSES.items()])
    maker = forms.ChoiceField(label=_("Maker"))
    design = forms.ChoiceField(label=_("Type"), choices=[*ANY, *DESIGNS.items()])
    overdue = forms.BooleanField(label=_("With overdue work"))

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
    rows = filtered(with_rank(fleet, now), now, **chosen)
    if download := list_response(request, "fleet", fleet_columns(now), _with_details(worst_first(rows, now))):
        return download

    # The tiles count what the other filters leave, so that each one leads to as many rows as it says.
    counted = filtered(fleet, now, **{name: chosen[name] for name in chosen.keys() - {"condition", "overdue"}})
    groups = tally(counted, now)
    counts: Counter[str] = Counter()
    listed: Counter[tuple[int, bool]] = Counter()
    for (rank, late), count in groups.items():
        counts[CONDITIONS[rank]] += count
        if chosen.get("condition") in (None, "", CONDITIONS[rank]) and (late or not chosen.get("overdue")):
            listed[rank, late] = count

    page: Any = page_of(request, range(listed.total()))
    ids = worst_ids(rows, listed, page.object_list, now)
    shown = _with_details(BearingStatus.objects.all()).in_bulk(ids)
    page.object_list = [shown[pk] for pk in ids if pk in shown]
    context = {
        "form": form,
        "page": page,
        "rows": [fleet_row(status, now) for status in page],
        "tiles": [(condition, counts[condition]) for condition in CONDITIONS if condition in counts],
        "overdue_count": sum(count for (_rank, late), count in groups.items() if late),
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


def _with_details(statuses: Any) -> Any:
    statuses = statuses.select_related("bearing__machine__site")
    return statuses.prefetch_related(Prefetch("bearing__tasks", Task.objects.all()))


def fleet_row(status: BearingStatus, now: Any) -> dict[str, Any]:
    tasks = list(status.bearing.tasks.all())
    coming = [task for task in tasks if task.first_due_on]
    return {
        "status": status,
        "bearing": status.bearing,
        "condition": status.condition_at(now),
        "overdue": [task for task in tasks if task.status_at(now) == "overdue"],
        "meter_unread": any(now >= task.unknown_at for task in tasks),
        "next": min(coming, key=lambda task: task.first_due_on or now.date(), default=None),
    }


urlpatterns = [path("", home, name="home")]
