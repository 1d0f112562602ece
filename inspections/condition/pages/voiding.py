from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import MeterReading, Record, Role
from fleet.operations.access import require
from fleet.operations.records import void_record
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.condition.pages.before_and_after import telling_condition
from inspections.models import BaselineDecision, ChosenInterval, EnteredLimit, Measurement, MeasuringPlan, Service
from inspections.models.checks import ConditionCheck, GearLimit, GreaseAlarm, LabResult
from inspections.models.field import VisitSignature
from inspections.models.figures import BoltFigures
from inspections.models.findings import Finding, FollowUp
from inspections.models.photos import Photo
from inspections.models.planning import CentralLubrication, Deferral, LayUp, ReturnToService
from inspections.models.rulings import Ruling
from inspections.models.spares import Spare
from slewlog.forms import Form

# The kind in the address: its model, its name, and the field that dates it.
KINDS: dict[str, tuple[type[Record], Any, str]] = {
    "measurement": (Measurement, gettext_lazy("measurement"), "measured_at"),
    "service": (Service, gettext_lazy("service"), "done_at"),
    "meter-reading": (MeterReading, gettext_lazy("meter reading"), "read_at"),
    "limit": (EnteredLimit, gettext_lazy("entered limit"), "received_at"),
    "baseline": (BaselineDecision, gettext_lazy("baseline decision"), "received_at"),
    "plan": (MeasuringPlan, gettext_lazy("measuring plan"), "received_at"),
    "interval": (ChosenInterval, gettext_lazy("interval"), "received_at"),
    "condition-check": (ConditionCheck, gettext_lazy("check"), "checked_at"),
    "lab-result": (LabResult, gettext_lazy("lab result"), "received_at"),
    "grease-alarm": (GreaseAlarm, gettext_lazy("grease alarm"), "received_at"),
    "bolt-figures": (BoltFigures, gettext_lazy("bolt entry"), "received_at"),
    "deferral": (Deferral, gettext_lazy("deferral"), "received_at"),
    "lay-up": (LayUp, gettext_lazy("lay-up"), "received_at"),
    "return": (ReturnToService, gettext_lazy("return to service"), "received_at"),
    "central-lubrication": (CentralLubrication, gettext_lazy("decision on central lubrication"), "received_at"),
    "gear-limit": (GearLimit, gettext_lazy("gear limit"), "received_at"),
    "ruling": (Ruling, gettext_lazy("ruling"), "received_at"),
    "spare": (Spare, gettext_lazy("spare"), "received_at"),
    "finding": (Finding, gettext_lazy("finding"), "found_at"),
    "follow-up": (FollowUp, gettext_lazy("follow-up"), "received_at"),
    "photo": (Photo, gettext_lazy("photo"), "received_at"),
    "signature": (VisitSignature, gettext_lazy("signature"), "signed_at"),
}


class VoidForm(Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500)


def void(request: HttpRequest, kind: str, pk: UUID) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    model, name, dated_by = KINDS[kind]
    record, user = visible(request, model, pk), user_of(request)
    require(user, Role.PLANNER)
    about: Any = getattr(record, "bearing", None) or getattr(record, "site", None) or record.machines()[0]
    machine = getattr(about, "machine", about)
    site = getattr(machine, "site", about)
    back = reverse("site-intervals", args=[site.pk]) if about is site else about.get_absolute_url()
    if isinstance(record, Spare):
        back = reverse("spares")

    def act(data: dict[str, Any]) -> str:
        with telling_condition(request, record.machines(), getattr(record, "bearing", None)):
            void_record(user, record, **data)
            messages.success(request, _("The %s is voided.") % name)
        return back

    when = date_format(getattr(record, dated_by).astimezone(site.zone), "DATETIME_FORMAT")
    return form_page(
        request,
        VoidForm(posted(request)),
        act,
        title=_("Void the %(kind)s of %(when)s") % {"kind": name, "when": when},
        intro=_("It stays in the history, marked as void with your name and reason, and no longer counts."),
        submit=_("Void"),
        about=about,
        back=back,
    )


urlpatterns = [path("void/<slug:kind>/<uuid:pk>/", void, name="void")]
