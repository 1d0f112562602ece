from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.exports.columns import list_response
from fleet.exports.lists import METER_READINGS
from fleet.models import Machine
from fleet.operations.checks import MAX_HOURS
from fleet.operations.meters import record_meter_reading
from fleet.pages.base import form_page, page_of, posted, user_of, visible
from inspections.condition.fleet_list import with_rank, worst_first
from inspections.condition.pages.home import fleet_rows
from inspections.models import BearingStatus
from inspections.photos.attached import with_evidence
from inspections.planning.work_plan import current_lay_up
from inspections.upkeep.pages.recording import RecordForm, meter_help
from slewlog.forms import NumberField, SiteTimeField

RECENT_READINGS = 15


def machine_page(request: HttpRequest, pk: int) -> HttpResponse:
    machine, now = visible(request, Machine, pk, "site"), timezone.now()
    statuses = worst_first(with_rank(BearingStatus.objects.filter(bearing__machine=machine), now), now)
    statuses = statuses.select_related("bearing__machine__site")
    readings = machine.meter_readings.select_related("recorded_by", "voided_by")
    if download := list_response(request, f"{machine}-meter-readings", METER_READINGS, readings):
        return download
    page = page_of(request, readings, RECENT_READINGS)
    context = {
        "machine": machine,
        "details": _details(machine),
        "rows": fleet_rows([status for status in statuses if status.in_service], now),
        "retired": [status.bearing for status in statuses if status.bearing.retired_on],
        "archived": [status for status in statuses if not (status.in_service or status.bearing.retired_on)],
        "page": page,
        "readings": with_evidence(page),
        "lay_up": current_lay_up(machine),
        "now": now,
    }
    with timezone.override(machine.site.zone):
        return render(request, "inspections/condition/machine.html", context)


def _details(machine: Machine) -> list[str]:
    serial = machine.serial and _("serial %s") % machine.serial
    built = _("built %s") % machine.year_built if machine.year_built else ""
    return list(filter(None, (machine.make_and_model, serial, built, machine.description)))


class MeterForm(RecordForm):
    hours = NumberField("hours", label=_("Hour meter"), largest=MAX_HOURS)
    read_at = SiteTimeField(label=_("Read at"), initial=timezone.now)
    new_meter = forms.BooleanField(
        label=_("This is the first reading of a new meter"),
        help_text=_("Record the old meter's last reading first, if you have it. The hours then add up."),
        required=False,
    )


def read_meter(request: HttpRequest, pk: int) -> HttpResponse:
    machine = visible(request, Machine, pk, "site")
    form = MeterForm(posted(request), zone=machine.site.zone)
    form.fields["hours"].help_text = meter_help(machine)

    def record(data: dict[str, Any]) -> Machine:
        record_meter_reading(user_of(request), machine, **data)
        messages.success(request, _("The meter reading is recorded."))
        return machine

    return form_page(request, form, record, title=_("Read the meter"), about=machine)


urlpatterns = [
    path("machines/<int:pk>/", machine_page, name="machine"),
    path("machines/<int:pk>/meter/", read_meter, name="meter-reading-new"),
]
