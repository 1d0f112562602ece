"""A round of a site's hour meters, in one grid."""

from datetime import timedelta
from typing import Any
from uuid import uuid4, uuid5

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from fleet.models import Machine, Site, User
from fleet.operations.checks import MAX_HOURS, check_moment
from fleet.operations.meters import record_meter_reading
from fleet.pages.base import page_of, posted, user_of, visible
from inspections.models.planning import standing_lay_ups
from inspections.upkeep.pages.recording import RecordForm
from inspections.upkeep.rules.schedule import STALE_METER_DAYS
from slewlog.errors import Conflict
from slewlog.forms import NumberField, SiteTimeField

MACHINES_PER_PAGE = 200


def _field(machine: Machine) -> str:
    return f"hours_{machine.pk}"


class MeterRoundForm(RecordForm):
    read_at = SiteTimeField(label=_("Read at"), initial=timezone.now)

    def __init__(self, data: Any, site: Site, machines: list[Machine]) -> None:
        super().__init__(data, zone=site.zone)
        for machine in machines:
            self.fields[_field(machine)] = NumberField("hours", label=machine.tag, largest=MAX_HOURS, required=False)

    def clean_read_at(self) -> Any:
        read_at = self.cleaned_data["read_at"]
        try:
            check_moment("read_at", read_at)
        except ValidationError as refusal:
            raise ValidationError(refusal.messages) from None
        return read_at


def _record_round(user: User, form: MeterRoundForm, machines: list[Machine]) -> list[Machine]:
    """Stores each row on its own, so one refusal holds up no other. Returns the machines whose reading is stored."""
    form.is_valid()
    data, saved = form.cleaned_data, []
    if "read_at" not in data:
        return []
    round_id = data.get("id") or uuid4()
    for machine in machines:
        if (hours := data.get(_field(machine))) is None:
            continue
        try:
            record_meter_reading(
                user, machine, read_at=data["read_at"], hours=hours, id=uuid5(round_id, _field(machine))
            )
        except ValidationError as refusal:
            form.add_error(_field(machine), refusal.messages)
        except Conflict:
            form.add_error(_field(machine), _("This form has already stored another reading. Save again to add this."))
        else:
            saved.append(machine)
    return saved


def site_meters(request: HttpRequest, pk: int) -> HttpResponse:
    site = visible(request, Site, pk)
    page = page_of(request, site.machines.filter(archived_at=None, has_meter=True), MACHINES_PER_PAGE)
    machines, saved = list(page), []
    if request.method == "POST":
        # The rows that were sent, even if a new machine has since moved the page's ends.
        machines = [
            machine for machine in site.machines.all() if _field(machine) in request.POST or machine in machines
        ]
    form = MeterRoundForm(posted(request), site, machines)
    if form.is_bound:
        saved = _record_round(user_of(request), form, machines)
        if saved:
            stored = ngettext("%s reading is recorded.", "%s readings are recorded.", len(saved))
            messages.success(request, stored % len(saved))
        elif not form.errors:
            form.add_error(None, _("Enter at least one reading."))
        if not form.errors:
            return redirect(request.get_full_path())
        # What is left is a new round.
        left = {name: typed for name, typed in request.POST.items() if name not in set(map(_field, saved))}
        form.data = left | {"id": str(uuid4())}

    stale_before = timezone.now() - timedelta(days=STALE_METER_DAYS)
    laid_up = set(standing_lay_ups().filter(machine__site=site, until=None).values_list("machine_id", flat=True))
    rows = [
        {
            "machine": machine,
            "field": form[_field(machine)],
            "saved": machine in saved,
            "laid_up": machine.pk in laid_up,
            "stale": machine.meter_read_at and machine.meter_read_at < stale_before,
        }
        for machine in machines
    ]
    with timezone.override(site.zone):
        context = {"site": site, "form": form, "rows": rows, "page": page}
        return render(request, "inspections/planning/meters.html", context)


urlpatterns = [path("sites/<int:pk>/meters/", site_meters, name="site-meters")]
