"""The forms for a draft and for signing a report off."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.models.reports import EXAMINATIONS, SignedReport
from inspections.reports.operations import LONGEST_REMARK
from inspections.reports.options import PAPER_CHOICES, UNIT_CHOICES
from slewlog.forms import DayField, Form

STATEMENTS = {"yes": _("Safe to operate"), "no": _("Not safe to operate"), "none": _("I make no statement")}


def _words(name: str, label: Any, help_text: Any = "") -> forms.CharField:
    longest = getattr(SignedReport._meta.get_field(name), "max_length", None)
    return forms.CharField(label=label, help_text=help_text, max_length=longest, required=False)


class LayoutForm(Form):
    paper = forms.ChoiceField(label=_("Paper"), choices=PAPER_CHOICES)
    units = forms.ChoiceField(label=_("Units"), choices=UNIT_CHOICES)  # type: ignore[assignment]
    full_history = forms.BooleanField(
        label=_("Add the full history"),
        help_text=_("Every measurement, check and finding, and the photos."),
        required=False,
    )


class SignOffForm(LayoutForm):
    # The browser asks for a choice. A post without one is taken as no statement, as it is in the API.
    safe_to_operate = forms.TypedChoiceField(
        label=_("Your statement"),
        choices=STATEMENTS,
        coerce={"yes": True, "no": False}.get,
        empty_value=None,
        required=False,
        widget=forms.RadioSelect(attrs={"required": True}),
    )
    note = forms.CharField(
        label=_("Remark"),
        help_text=_("Printed under your statement."),
        max_length=LONGEST_REMARK,
        required=False,
        widget=forms.Textarea(attrs={"rows": 2}),
    )
    examination = forms.ChoiceField(
        label=_("Kind of examination"), choices={"": _("Not recorded"), **EXAMINATIONS}, required=False
    )
    safe_working_load = _words("safe_working_load", _("Safe working load"), _("With its unit, such as 40 t at 12 m."))
    place = _words("place", _("Examined at"), _("If empty, the site."))
    examined_on = DayField(label=_("Examined on"), help_text=_("If empty, the latest measurement."), required=False)
    last_examined_on = DayField(
        label=_("Last examination"), help_text=_("If empty, the last report's."), required=False
    )
    next_examination_on = DayField(label=_("Next examination by"), required=False)
    tests = _words("tests", _("Other tests"), _("Such as a load test. The recorded checks are printed anyway."))
    examiner_name = _words("examiner_name", _("Name"))
    examiner_qualifications = _words("examiner_qualifications", _("Qualifications"))
    examiner_employer = _words("examiner_employer", _("Employer"), _("Or “self-employed”."))
    examiner_address = _words("examiner_address", _("Address"))
    # The page itself writes these three, from what it shows.
    id = forms.UUIDField()
    chain_length = forms.IntegerField(min_value=0, max_value=2**31 - 1)
    condition = forms.CharField(max_length=20)

    def rule_out_safe(self) -> None:
        widget: Any = self.fields["safe_to_operate"].widget
        widget.choices = [(value, label) for value, label in STATEMENTS.items() if value != "yes"]
