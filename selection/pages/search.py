"""The free search: the lightest bearings that carry given loads within given dimensions."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from fleet import labels as fleet_labels
from fleet.catalogue.makers import MAKERS
from fleet.models import Bearing, Site, User
from fleet.pages.base import posted, user_of, visible
from fleet.pages.catalogue import catalogue_url
from selection.models.loads import capacities_at, loading_of
from selection.pages.loading_form import LoadingForm
from selection.pages.replacements import type_query
from selection.rules.search import CARRYING, LARGEST_MM, Found, Room, lightest
from selection.words import labels
from selection.words.describe_fit import not_judged_text
from slewlog.forms import Form, NumberField

SHOWN = 15
_ANY = {"": _("Any")}


def _size(label: Any) -> NumberField:
    return NumberField("length", label=label, required=False, largest=LARGEST_MM)


class RoomForm(Form):
    max_outer_diameter_mm = _size(_("Outer Ø at most"))
    min_inner_diameter_mm = _size(_("Inner Ø at least"))
    max_height_mm = _size(_("Height at most"))
    gear = forms.ChoiceField(label=_("Gear"), required=False, choices=_ANY | fleet_labels.GEARS)
    maker = forms.ChoiceField(label=_("Maker"), required=False, choices=_ANY | {name: name for name in MAKERS})
    design = forms.ChoiceField(label=_("Design"), required=False, choices=_ANY | fleet_labels.DESIGNS)
    site: forms.Field = forms.ModelChoiceField(
        None, label=_("Use the data sheets of"), required=False, empty_label=_("No site")
    )

    def __init__(self, data: Any, *, user: User, **options: Any) -> None:
        super().__init__(data, units=user.units, **options)
        site: Any = self.fields["site"]
        site.queryset = Site.objects.for_user(user)

    def clean(self) -> None:
        outer, inner = (self.cleaned_data.get(name) for name in ("max_outer_diameter_mm", "min_inner_diameter_mm"))
        if outer is not None and inner is not None and inner >= outer:
            self.add_error("min_inner_diameter_mm", _("This must be below the outer diameter."))


def _bearing(request: HttpRequest) -> Bearing | None:
    """Gives the bearing whose loads the search starts from."""
    if not (pk := request.GET.get("bearing", "")):
        return None
    if not (pk.isdecimal() and len(pk) < 18):
        raise Http404
    return visible(request, Bearing, pk, "machine")


def _shown(found: Found) -> dict[str, Any]:
    groups = []
    for verdict in CARRYING:
        carrying = found.with_verdict(verdict)
        rows = [(spec, result, catalogue_url(spec), type_query(spec)) for spec, result in carrying[:SHOWN]]
        groups.append({"verdict": verdict, "total": len(carrying), "rows": rows})
    return {
        "found": found,
        "groups": groups,
        "not_judged": found.not_judged.total(),
        "why_not": [(not_judged_text(reason), count) for reason, count in found.not_judged.most_common()],
        "preliminary": labels.PRELIMINARY,
    }


def search(request: HttpRequest) -> HttpResponse:
    user, bearing = user_of(request), _bearing(request)
    sites = Site.objects.for_user(user)[:2]
    initial: dict[str, Any] = {"site": sites[0].pk} if len(sites) == 1 else {}
    if bearing:
        initial = {"site": bearing.machine.site_id, "gear": bearing.spec.gear}
    form = LoadingForm(posted(request), loading=loading_of(bearing) if bearing else None, units=user.units)
    room = RoomForm(posted(request), user=user, initial=initial)
    context = {"form": form, "room": room, "bearing": bearing}
    if form.is_valid() and room.is_valid():
        wanted = dict(room.cleaned_data)
        site = wanted.pop("site")
        context |= _shown(lightest(form.loading, Room(**wanted), capacities_at(site.pk) if site else None))
    return render(request, "selection/search.html", context)


urlpatterns = [path("selection/", search, name="selection-search")]
