from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from fleet.pages.bearings_form import BearingForm, initial_from, initial_type
from inspections.models.spares import Spare, in_store
from inspections.upkeep.pages.recording import ask_for_hours
from selection.operations.replace import replace_bearing


class ReplaceForm(BearingForm):
    reason = forms.CharField(label=_("Why is the old one taken out?"), max_length=500)
    spare = forms.ModelChoiceField(
        Spare.objects.none(), label=_("Taken from the store"), empty_label=_("No"), required=False
    )

    def __init__(self, data: Any, bearing: Bearing, spares: Any, **options: Any) -> None:
        super().__init__(data, **options)
        fields: dict[str, Any] = self.fields
        fields["position"].disabled = True
        fields["installed_on"].help_text = _("The old bearing is retired on the same day.")
        fields["installed_on"].required = fields["hours_at_installation"].required = True
        ask_for_hours(self, bearing.machine, "hours_at_installation")
        fields["spare"].queryset = spares
        if not spares.exists():
            del fields["spare"]


def replace(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    require(user, Role.PLANNER)
    initial = initial_from(bearing)
    maker, designation = request.GET.get("maker", ""), request.GET.get("designation", "")
    if designation and (maker, designation) != (bearing.maker, bearing.designation):
        # Preload is a property of the bearing, so for another type it is asked again.
        initial = {
            name: initial[name] for name in ("position", "duty", "amusement_ride") if name in initial
        } | initial_type(maker, designation)
    initial |= {"serial": "", "installed_on": bearing.machine.site.today(), "hours_at_installation": None}
    initial.pop("fitted_new", None)  # it says nothing of the next ring
    spares = in_store(Spare.objects.for_user(user))
    form = ReplaceForm(posted(request), bearing, spares, initial=initial, units=user.units)

    def act(data: dict[str, Any]) -> Bearing:
        values = form.bearing_values()
        del values["position"]
        if not values["serial"]:
            del values["serial"]  # a spare then gives its own
        successor = replace_bearing(user, bearing, reason=data["reason"], spare=data.get("spare"), **values)
        messages.success(request, _("The bearing is replaced. Commission the new one before the machine works."))
        return successor

    intro = _(
        "The old bearing keeps its whole history. The new one takes its position, loads, measuring points, entered "
        "limits and chosen intervals. On a ring of another type, those limits and intervals hold only where they are "
        "stricter than its maker's, until you enter them for it. It starts with commissioning and the first bolt check."
    )
    context = {"title": _("Replace bearing"), "intro": intro, "submit": _("Replace"), "about": bearing}
    return form_page(request, form, act, "fleet/bearing_form.html", **context)


urlpatterns = [path("bearings/<int:pk>/replace/", replace, name="replace")]
