"""What the forms for recording work share."""

from typing import Any
from uuid import uuid4

from django import forms
from django.contrib import messages
from django.http import HttpRequest
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from fleet.models import Machine
from fleet.operations.checks import MAX_HOURS
from inspections.models.work import Work
from slewlog.forms import Form, NumberField
from slewlog.units import METRIC, unit


class RecordForm(Form):
    # Sent twice, by a double tap or a reload, the form still stores one record.
    id = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4, required=False)


def note_field(label: Any = None) -> forms.CharField:
    box = forms.Textarea({"rows": 2})
    return forms.CharField(label=label or _("Note"), max_length=2000, required=False, widget=box)


def done_by_field() -> forms.CharField:
    hint = _("A contractor's name and firm. Leave it empty if you did it yourself.")
    return forms.CharField(label=_("Done by"), help_text=hint, max_length=150, required=False)


class WorkForm(RecordForm):
    hours = NumberField("hours", label=_("Hour meter"), largest=MAX_HOURS, required=False)
    done_by = done_by_field()
    note = note_field()


def meter_help(machine: Machine) -> str:
    if machine.meter_hours is None or machine.meter_read_at is None:
        return ""
    return _("Last reading: %(hours)s on %(day)s.") % {
        "hours": unit("hours", METRIC).show(machine.meter_hours),
        "day": date_format(machine.meter_read_at.astimezone(machine.site.zone)),
    }


def ask_for_hours(form: Form, machine: Machine, name: str = "hours") -> None:
    """Gives the form's field for the meter its help, or takes it away if the machine has no meter."""
    if machine.has_meter:
        form.fields[name].help_text = meter_help(machine)
    else:
        form.fields[name].required, form.fields[name].widget = False, forms.HiddenInput()


def confirm(request: HttpRequest, work: Work, message: str) -> None:
    messages.success(request, message)
    if work.hours_set_aside:
        messages.warning(request, _("Its hours contradict the meter's other readings, so they are kept but not used."))


def source_field() -> forms.CharField:
    return forms.CharField(
        label=_("Source"),
        help_text=_("Such as the manual's title, edition and page. It is shown with your name."),
        max_length=300,
    )
