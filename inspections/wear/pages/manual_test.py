"""Recording a manual's whole test on one page. Each quantity becomes a measurement of its own."""

from decimal import Decimal
from typing import Any
from uuid import uuid5

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Bearing
from fleet.pages.base import form_page, posted, user_of
from inspections.condition.operations.assess import Assessment
from inspections.condition.operations.given_procedures import versions_of
from inspections.models.procedures import ProcedureVersion
from inspections.upkeep.pages.recording import ask_for_hours, confirm
from inspections.wear.describe import gauge_text, reading_label
from inspections.wear.operations.measurements import MAX_READING_MM, record_measurement
from inspections.wear.pages.decisions import records_of
from inspections.wear.pages.measurement_form import MeasurementForm, last_set_up
from inspections.wear.rules.procedures import Quantity
from slewlog.forms import NumberField


class ManualTestForm(MeasurementForm):
    # The version travels with the values, so a procedure changed meanwhile cannot move a reading to another point.
    version_id = forms.IntegerField(widget=forms.HiddenInput)
    spread_is_right = forms.BooleanField(
        label=gettext_lazy("The readings are far apart, but they are what the gauge showed"), required=False
    )
    asks_about_spread = False

    def __init__(self, data: Any, version: ProcedureVersion, **options: Any) -> None:
        super().__init__(data, [], **options)
        self.initial["version_id"] = version.pk
        self.fields["gauge_resolution_mm"].help_text = gauge_text(version, self.units)
        self.names: dict[Quantity, dict[str, list[str]]] = {}  # of the fields, by point
        for place, quantity in enumerate(version.quantities):
            self.names[quantity] = {
                point: [
                    self._add_reading(f"{place}_{index}", quantity, point, number)
                    for number in range(1, quantity.repeats + 1)
                ]
                for index, point in enumerate(version.points)
            }

    def _add_reading(self, place: str, quantity: Quantity, point: str, number: int) -> str:
        label = reading_label(point, number) if quantity.repeats > 1 else _("Point %s") % point
        field = NumberField("wear", label=label, largest=MAX_READING_MM, required=False)
        field.system = self.units
        field.widget.attrs["aria-label"] = f"{quantity.name}: {label} ({field.symbol})"
        self.fields[name := f"value_{place}_{number}"] = field
        return name

    @property
    def tables(self) -> list[tuple[Quantity, list[list[Any]]]]:
        """Repeated readings have a line for each point. Single ones share a line."""
        lines = {
            quantity: [[self[name] for name in names] for names in points.values()]
            for quantity, points in self.names.items()
        }
        return [
            (quantity, rows if quantity.repeats > 1 else [[row[0] for row in rows]]) for quantity, rows in lines.items()
        ]

    def clean(self) -> None:
        super().clean()
        apart = [
            names[0]
            for quantity, points in self.names.items()
            for names in points.values()
            if (values := self._values_in(names)) and quantity.disagree(values)
        ]
        self.asks_about_spread = bool(apart)
        if not self.cleaned_data.pop("spread_is_right", False):
            for name in apart:
                self.add_error(name, _("The readings at this point are far apart. Check each, or tick the box below."))

    def _values_in(self, names: list[str]) -> list[Decimal]:
        return [value for value in map(self.cleaned_data.get, names) if value is not None]

    def take_quantities(self) -> dict[Quantity, dict[str, list[Decimal]]]:
        """The readings of those that were measured at all."""
        taken: dict[Quantity, dict[str, list[Decimal]]] = {}
        for quantity, points in self.names.items():
            for point, names in points.items():
                if values := [value for value in map(self.cleaned_data.pop, names) if value is not None]:
                    taken.setdefault(quantity, {})[point] = values
        return taken


def manual_test(request: HttpRequest, bearing: Bearing, assessment: Assessment, **context: Any) -> HttpResponse:
    user, versions = user_of(request), versions_of(records_of(bearing), bearing)
    sent = request.POST.get("version_id")
    version = next((version for version in versions if sent in (None, str(version.pk))), None)
    if version is None:
        raise Http404
    verdicts = [assessment.verdict_of(quantity.method) for quantity in version.quantities]
    initial = last_set_up(bearing, verdicts[0]) | {"baseline": "baseline" in request.GET}
    form = ManualTestForm(posted(request), version, initial=initial, units=user.units, zone=bearing.machine.site.zone)
    ask_for_hours(form, bearing.machine)
    may_be_new = bearing.fitted_new and bearing.installed_on
    if not may_be_new and all(verdict.limit.absolute and verdict.maker_limit.basis == "none" for verdict in verdicts):
        del form.fields["baseline"]  # nothing would ever be counted from it

    def record(data: dict[str, Any]) -> Bearing:
        taken, form_id = form.take_quantities(), data.pop("id")
        if not taken:
            raise forms.ValidationError(_("Enter at least one reading."))
        for quantity, readings in taken.items():
            own_id = form_id and uuid5(form_id, quantity.name)
            measurement, _new = record_measurement(
                user, bearing, quantity=quantity.name, readings=readings, id=own_id, **data
            )
        confirm(request, measurement, _("The measurement is recorded."))
        return bearing

    return form_page(request, form, record, "inspections/wear/manual_test.html", version=version, **context)
