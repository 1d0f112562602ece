"""Pages on which a manager or a planner clears a cause by answering for it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.models.rulings import Ruling
from inspections.operations.rulings import ROLES, give_ruling
from inspections.pages.recording import RecordForm


class RulingForm(RecordForm):
    note = forms.CharField(label=_("Why, and what you checked"), max_length=2000, widget=forms.Textarea({"rows": 3}))


def ruling_page(request: HttpRequest, pk: int, kind: Ruling.Kind) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    require(user, ROLES[kind])

    def act(data: dict[str, Any]) -> Bearing:
        give_ruling(user, bearing, kind=kind, **data)
        messages.success(request, _("Saved."))
        return bearing

    with timezone.override(bearing.machine.site.zone):
        return form_page(request, RulingForm(posted(request)), act, title=kind.label, about=bearing)


def read_meter(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect("meter-reading-new", visible(request, Bearing, pk).machine_id)


urlpatterns = [
    path("bearings/<int:pk>/confirm/", ruling_page, {"kind": Ruling.Kind.CONFIRMATION}, name="confirm-changes"),
    path("bearings/<int:pk>/rebuild/", ruling_page, {"kind": Ruling.Kind.REBUILD}, name="rebuild-new"),
    path("bearings/<int:pk>/loose-bolts/", ruling_page, {"kind": Ruling.Kind.STOP_LIFTED}, name="loose-bolts"),
    path("bearings/<int:pk>/meter/", read_meter, name="bearing-meter"),
]
