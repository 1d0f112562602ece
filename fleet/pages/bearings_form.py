"""The form that describes a bearing, for registering, correcting or replacing one."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from fleet import labels
from fleet.catalogue.makers import MAKERS, known_maker
from fleet.catalogue.search import matching_rows, read_from_designation, search
from fleet.catalogue.spec import COLUMN_TYPES, TYPED_COLUMNS, Spec
from fleet.catalogue.wear_limits import METHODS, Limit, maker_limit
from fleet.labels import NOT_FOR_PRELOADED
from fleet.models import Bearing
from fleet.operations.bearings import EDITABLE
from fleet.operations.checks import MAX_HOURS
from fleet.operations.identify import MAX_COUNT, MAX_FIGURE, identify, partly_known, rows_on_offer, stored_cells
from slewlog.forms import DayField, Form, NumberField, YesNoField

OTHER, UNKNOWN = "other", "unknown"
QUESTIONS = ("preloaded", "amusement_ride")
MAX_NAME = 100
MATCHES_SHOWN = 8


@dataclass
class Preview:
    """What the form identifies so far."""

    spec: Spec | None = None
    origin: str = ""
    limits: list[tuple[str, Limit]] = field(default_factory=list)
    matches: list[Spec] = field(default_factory=list)
    more: int = 0
    problem: str = ""
    questions: list[str] = field(default_factory=list)  # those of QUESTIONS that its limits depend on


def _question(label: Any, help_text: Any) -> forms.Field:
    """No answer is preselected: a wrong "no" would give too loose a limit."""
    return YesNoField(label=label, help_text=help_text, error_messages={"required": _("Answer yes or no.")})


def questions_that_matter(spec: Spec) -> list[str]:
    """An answer matters only if it changes one of the maker's limits."""

    def limits(**use: bool) -> list[tuple[str, Any, str]]:
        found = (maker_limit(spec, method, **use) for method in METHODS)
        return [(limit.basis, limit.limit_mm, limit.halved) for limit in found]

    return [name for name in QUESTIONS if limits(**{name: True}) != limits()]


def _data_field(column: str) -> forms.Field:
    if column == "note":
        return forms.CharField(label=_("Note"), required=False, max_length=500)
    label, quantity = labels.COLUMNS[column]
    if choices := {"design": labels.DESIGNS, "gear": labels.GEARS}.get(column):
        return forms.ChoiceField(label=label, required=False, choices={"": _("Not known")} | choices)
    if COLUMN_TYPES[column] is str:
        return forms.CharField(label=label, required=False, max_length=30)
    if COLUMN_TYPES[column] is int:
        return forms.IntegerField(label=label, required=False, min_value=0, max_value=MAX_COUNT)
    largest = {"length": 20_000, "wear": 100, None: 100}.get(quantity, MAX_FIGURE)
    smallest = -100 if column == "gear_profile_shift_mm" else 0
    return NumberField(quantity, label=label, required=False, smallest=smallest, largest=largest)


class _DataFields(Form):
    """A field for each catalogue column, under the name that the operations refuse it by."""


_DataFields.declared_fields.update({column: _data_field(column) for column in TYPED_COLUMNS})


class BearingForm(_DataFields):
    """Show it with fleet/bearing_form.html, which puts a subclass's own fields last.

    `bearing_values()` gives the keyword arguments of `register_bearing` and `update_bearing`.
    """

    maker = forms.ChoiceField(
        label=_("Maker"),
        choices={
            "": _("Choose…"),
            **{name: name for name in MAKERS},
            OTHER: _("Another maker"),
            UNKNOWN: _("Not known"),
        },
    )
    other_maker = forms.CharField(label=_("Name of the other maker"), required=False, max_length=MAX_NAME)
    designation = forms.CharField(
        label=_("Designation"),
        max_length=MAX_NAME,
        required=False,
        help_text=_("As on the nameplate. Leave it empty if it is not known."),
        widget=forms.TextInput(attrs={"autocomplete": "off", "spellcheck": "false"}),
    )
    custom = forms.BooleanField(label=_("The designation is right: store it as a custom bearing"), required=False)
    preloaded = _question(
        _("Is the bearing preloaded?"),
        format_lazy(
            _("Built without clearance, as is usual in excavators and wind turbines. {} limits then do not apply."),
            NOT_FOR_PRELOADED,
        ),
    )
    amusement_ride = _question(_("Does it carry an amusement ride?"), _("If so, the wear limit is halved."))
    fitted_new = _question(
        _("Was the ring new when it was fitted?"),
        _("Answer no for a used ring, or if you do not know: its first measurement may then include wear."),
    )
    position = forms.CharField(
        label=_("Position"), max_length=MAX_NAME, initial=_("Slew"), help_text=_("Where it sits on the machine.")
    )
    serial = forms.CharField(label=_("Serial number"), required=False, max_length=MAX_NAME)
    duty = forms.ChoiceField(
        label=_("Duty"),
        choices=labels.DUTIES,
        initial="normal",
        help_text=_(
            "Sets the greasing intervals. As a guide, light: occasional slewing, clean and dry. Normal: regular work "
            "outdoors. Severe: continuous slewing, shocks, dust, salt water or large swings in temperature."
        ),
    )
    installed_on = DayField(
        label=_("Installed on"), required=False, help_text=_("Even if years ago. Leave it empty if it is not known.")
    )
    hours_at_installation = NumberField(
        "hours",
        label=_("Hours at installation"),
        largest=MAX_HOURS,
        required=False,
        help_text=_("The machine's meter on that day, if it is known."),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # Which answers are needed depends on the type, so the server asks for them, not the browser.
        for name in QUESTIONS:
            self.fields[name].required = False

    def questions(self) -> list[str]:
        """Those of QUESTIONS that must be answered."""
        if self._is_stored_custom_type():  # the preview may show a catalogue row that this ring does not take
            return [name for name in QUESTIONS if name in self.initial]
        return self.preview().questions

    def data_fields(self) -> list[forms.BoundField]:
        return [self[column] for column in TYPED_COLUMNS]

    def added_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name not in BearingForm.base_fields]

    def has_typed_data(self) -> bool:
        return any(column.value() not in (None, "") for column in self.data_fields())

    def clean(self) -> None:
        cleaned = self.cleaned_data
        for name in self.questions():
            if name in cleaned and cleaned[name] is None:
                self.add_error(name, _("Answer yes or no."))
        if cleaned.get("maker") == OTHER and cleaned.get("other_maker") == "":
            self.add_error("other_maker", _("Type the maker's name."))
        if self.errors.keys() & {"maker", "other_maker", "designation", *TYPED_COLUMNS}:
            return
        if self._is_stored_custom_type() or not (self._maker() and cleaned["designation"]):
            return
        try:
            origin = identify(self._maker(), cleaned["designation"], self._typed())[1]
        except ValidationError as refusal:
            self.add_refusal(refusal)
            return
        if origin == "custom" and not cleaned["custom"]:
            self.add_error(
                "custom", _("This designation is not recognised. Correct it, or tick this box to store it as typed.")
            )

    def _is_stored_custom_type(self) -> bool:
        """A custom ring keeps its name and data through a correction, whatever the catalogue has gained since."""
        names = ("maker", "other_maker", "designation")
        return bool(self.initial.get("custom")) and not any(name in self.changed_data for name in names)

    def bearing_values(self) -> dict[str, Any]:
        values = self.cleaned_data | {"maker": self._maker(), "data": self._typed()}
        values |= {name: bool(values[name]) for name in QUESTIONS}
        return {name: values[name] for name in EDITABLE if name in values}

    def preview(self) -> Preview:
        """This also works on a form that is only half filled in."""
        maker, designation = self._maker(), self._so_far("designation")
        found = Preview()
        if self._so_far("maker") == UNKNOWN or (maker and not designation):
            with suppress(ValidationError):  # saving names the field
                spec, found.origin = partly_known(maker, designation or "", self._typed())
                found.questions = questions_that_matter(spec)
            return found
        if not designation:
            return found
        listed = known_maker(maker) or ""
        exact = matching_rows(listed, designation)
        if not maker:
            found.problem = str(_("Choose the maker: the same digits can mean different bearings."))
        elif len(exact) < 2:
            try:
                found.spec, found.origin = identify(maker, designation, self._typed())
            except ValidationError as refusal:
                found.problem = " ".join(refusal.messages)
        if found.spec:
            use = {name: bool(self._so_far(name)) for name in ("amusement_ride", "preloaded")}
            found.limits = [(method, maker_limit(found.spec, method, **use)) for method in METHODS]
            found.questions = questions_that_matter(found.spec)
        if len(exact) > 1:
            found.matches = exact
        elif not exact and self._so_far("maker") != OTHER:
            rows = search(designation, listed)
            found.matches, found.more = rows[:MATCHES_SHOWN], len(rows[MATCHES_SHOWN:])
        return found

    def _so_far(self, name: str) -> Any:
        """The field's clean value, or None while it is missing or wrong."""
        try:
            return self.fields[name].clean(self[name].value())
        except ValidationError:
            return None

    def _maker(self) -> str:
        maker = self._so_far("maker")
        return {OTHER: self._so_far("other_maker"), UNKNOWN: ""}.get(maker, maker) or ""

    def _typed(self) -> dict[str, Any]:
        return {column: value for column in TYPED_COLUMNS if (value := self._so_far(column)) not in (None, "")}


def initial_type(maker: str, designation: str) -> dict[str, Any]:
    if maker and not known_maker(maker):
        return {"maker": OTHER, "other_maker": maker, "designation": designation}
    return {"maker": known_maker(maker), "designation": designation}


def initial_from(bearing: Bearing, offered: str = "") -> dict[str, Any]:
    """The form's values for a stored bearing. The catalogue row named `offered` takes the place of its type."""
    # What was read from the designation is left out, so that it follows a corrected one.
    parsed = read_from_designation(bearing.maker, bearing.designation) if bearing.origin == "parsed" else None
    spec, typed = bearing.spec, bearing.data.keys() - (stored_cells(parsed) if parsed else {}).keys()
    values = {name: getattr(bearing, name) for name in EDITABLE if name != "data"} | {
        name: "yes" if getattr(bearing, name) else "no" for name in ("preloaded", "amusement_ride", "fitted_new")
    }
    # Nobody had to answer these, and they may matter for another type.
    unasked = set(QUESTIONS) - set(questions_that_matter(spec))
    values = {name: value for name, value in values.items() if name not in unasked or value == "yes"}
    if row := next((row for row in rows_on_offer(bearing) if row.designation == offered), None):
        return values | initial_type(row.maker, row.designation)
    if bearing.maker not in MAKERS:
        values |= {"maker": OTHER if bearing.maker else UNKNOWN, "other_maker": bearing.maker}
    return values | {column: getattr(spec, column) for column in typed} | {"custom": bearing.origin == "custom"}
