"""The form in which a planner enters or changes a manual's wear test."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.forms import BoundField
from django.utils.translation import gettext_lazy as _

from inspections.models.procedures import ProcedureVersion
from inspections.upkeep.labels import TASKS
from inspections.upkeep.pages.recording import source_field
from inspections.upkeep.rules.intervals import FIRST_BOLT_CHECK, WEAR_MEASUREMENT
from inspections.wear.labels import LIMIT_KINDS
from inspections.wear.operations import procedures
from inspections.wear.operations.decisions import LARGEST_LIMIT_MM, SMALLEST_LIMIT_MM
from inspections.wear.operations.measurements import MAX_REPEATS
from inspections.wear.rules.procedures import Quantity
from inspections.wear.rules.starting_points import StartingPoint
from slewlog.forms import Form, NumberField

INTERVAL_NAMES = {**TASKS, FIRST_BOLT_CHECK: _("First bolt check after fitting")}
_QUANTITY_FIELDS = ("name", "kind", "limit_mm", "repeats", "assumed_mm", "is_tilt")
_PLACES = range(procedures.MAX_QUANTITIES)


class ProcedureForm(Form):
    make = forms.CharField(label=_("Make"), max_length=100)
    model = forms.CharField(label=_("Model"), help_text=_("Part several models with semicolons."), max_length=200)
    source = source_field()
    points = forms.CharField(
        label=_("Points"),
        help_text=_("The positions at which the manual measures: 1 to 36 names, one to a line, such as 1 or front."),
        widget=forms.Textarea({"rows": 4}),
        max_length=2000,
    )
    gauge_resolution_mm = NumberField(
        "wear",
        label=_("The gauge's smallest step"),
        help_text=_("0.01 mm if the manual does not say."),
        smallest=procedures.FINEST_GAUGE_MM,
        largest=procedures.COARSEST_GAUGE_MM,
        required=False,
    )
    steps = forms.CharField(
        label=_("Steps"),
        help_text=_("In your own words, one to a line. The technician reads them on the tablet and the job card."),
        widget=forms.Textarea({"rows": 5}),
        max_length=procedures.MAX_STEPS_LENGTH,
        required=False,
    )
    checked = forms.BooleanField(
        label=_("I have checked every figure against this machine's own manual"),
        error_messages={"required": _("A starting point judges nothing until you have checked it.")},
    )
    reason = forms.CharField(label=_("Why it changes"), max_length=500)
    based_on = forms.IntegerField(widget=forms.HiddenInput)  # the version that the page showed

    def __init__(self, data: Any, *, from_start: bool = False, revising: bool = False, **options: Any) -> None:
        super().__init__(data, **options)
        for name, wanted in {"checked": from_start, "reason": revising, "based_on": revising}.items():
            if not wanted:
                del self.fields[name]
        for place in _PLACES:
            self.fields |= {f"{name}_{place}": field for name, field in self._quantity_fields().items()}
        for task in procedures.INTERVAL_TASKS:
            for name, label, largest in (("hours", _("Hours"), 100_000), ("months", _("Months"), 240)):
                field = forms.IntegerField(label=label, min_value=1, max_value=largest, required=False)
                field.widget.attrs["aria-label"] = f"{INTERVAL_NAMES[task]}: {label}"
                self.fields[f"{task}_{name}"] = field

    def _quantity_fields(self) -> dict[str, forms.Field]:
        limit = NumberField("wear", label=_("Limit"), smallest=SMALLEST_LIMIT_MM, largest=LARGEST_LIMIT_MM)
        assumed = NumberField("wear", label=_("Reading when new"), largest=LARGEST_LIMIT_MM)
        assumed.help_text = _("For an increase, if the manual gives one.")
        limit.system = assumed.system = self.units
        fields: dict[str, forms.Field] = {
            "name": forms.CharField(label=_("Name in the manual"), max_length=procedures.MAX_NAME_LENGTH),
            "kind": forms.ChoiceField(label=_("The manual gives it as"), choices=LIMIT_KINDS, initial="absolute"),
            "limit_mm": limit,
            "repeats": forms.IntegerField(
                label=_("Readings to average"), min_value=1, max_value=MAX_REPEATS, initial=1
            ),
            "assumed_mm": assumed,
            "is_tilt": forms.BooleanField(label=_("It is the ring's tilt: compare it with the bearing maker's limit")),
        }
        for field in fields.values():
            field.required = False
        return fields

    def clean_points(self) -> list[str]:
        lines = self.cleaned_data["points"].splitlines()
        return [name for name in (lines[0].split(",") if len(lines) == 1 else lines) if name.strip()]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        for name, field in self.fields.items():
            # A figure that was shown in inches and left alone must not drift by its rounding.
            shown = self.initial.get(name)
            if isinstance(field, NumberField) and shown and self.data.get(name) == field.prepare_value(shown):
                data[name] = shown
        for place in self._begun() or [0]:
            self._check_quantity(place)
        return data

    def _begun(self) -> list[int]:
        typed = ("name", "limit_mm", "assumed_mm")
        return [place for place in _PLACES if any(str(self[f"{name}_{place}"].value() or "").strip() for name in typed)]

    def _check_quantity(self, place: int) -> None:
        for name in (f"{name}_{place}" for name in ("name", "kind", "limit_mm")):
            if name not in self.errors and not self.cleaned_data.get(name):
                self.add_error(name, _("This field is required."))
        if (
            self.cleaned_data.get(f"kind_{place}") == "absolute"
            and self.cleaned_data.get(f"assumed_mm_{place}") is not None
        ):
            self.add_error(f"assumed_mm_{place}", _("A limit on the reading itself needs no value when new."))

    def procedure_fields(self) -> dict[str, Any]:
        """The arguments of `create_procedure`."""
        data = self.cleaned_data
        intervals = (
            {"task": task, "hours": data[f"{task}_hours"], "months": data[f"{task}_months"]}
            for task in procedures.INTERVAL_TASKS
        )
        return {
            **{name: data[name] for name in ("make", "model", "source", "points", "gauge_resolution_mm", "steps")},
            "quantities": [{name: data[f"{name}_{place}"] for name in _QUANTITY_FIELDS} for place in self._begun()],
            "intervals": [interval for interval in intervals if interval["hours"] or interval["months"]],
        }

    @property
    def quantity_groups(self) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
        """The quantities in use, and the empty ones."""
        groups = [
            {"number": place + 1, **{name: self[f"{name}_{place}"] for name in _QUANTITY_FIELDS}} for place in _PLACES
        ]
        used = max(self._begun(), default=0) + 1
        return groups[:used], groups[used:]

    @property
    def interval_groups(self) -> tuple[list[Any], list[Any]]:
        """The wear test's interval with any other that is filled in, and the rest."""
        shown: list[tuple[Any, BoundField, BoundField]] = []
        hidden: list[tuple[Any, BoundField, BoundField]] = []
        for task in procedures.INTERVAL_TASKS:
            hours, months = self[f"{task}_hours"], self[f"{task}_months"]
            in_use = task == WEAR_MEASUREMENT or hours.value() or months.value()
            (shown if in_use else hidden).append((INTERVAL_NAMES[task], hours, months))
        return shown, hidden


def initial_of_version(version: ProcedureVersion) -> dict[str, Any]:
    return {
        **{name: getattr(version, name) for name in ("make", "model", "source", "gauge_resolution_mm", "steps")},
        **_initial_of_quantities(version.quantities),
        **{f"{row['task']}_{name}": row[name] or None for row in version.intervals for name in ("hours", "months")},
        "points": "\n".join(version.points),
        "based_on": version.number,
    }


def initial_of_start(start: StartingPoint) -> dict[str, Any]:
    """What was not read stays empty, for the planner to take from the manual."""
    return {
        "make": start.make,
        "model": "" if start.for_any_model else "; ".join(start.models),
        "source": start.source,
        "points": "\n".join(map(str, range(1, (start.positions or 0) + 1))),
        f"{WEAR_MEASUREMENT}_hours": start.hours,
        f"{WEAR_MEASUREMENT}_months": start.months,
        **_initial_of_quantities(start.quantities),
    }


def _initial_of_quantities(quantities: Sequence[Quantity]) -> dict[str, Any]:
    return {
        f"{name}_{place}": getattr(quantity, name)
        for place, quantity in enumerate(quantities)
        for name in _QUANTITY_FIELDS
    }
