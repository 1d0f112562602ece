"""The inputs of the loads form. Each is named by its path in `Loading`, as refusals are."""

from decimal import Context, Decimal
from hashlib import sha256
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from selection.operations.validation import LONGEST_NAME, LONGEST_SOURCE
from selection.rules.applications import applications
from selection.words import labels
from selection.words.side_labels import BOLT_CLASSES, SUPPORT_MATERIALS
from slewlog.forms import NumberField, read_number
from slewlog.numbers import unambiguous
from slewlog.units import IMPERIAL, from_celsius, to_celsius

_SHOWN = Context(prec=7)
Inputs = dict[str, forms.Field]


class Amount(NumberField):
    """Cleans to an unrounded float, so that units change nothing. Ranges are the validation's business."""

    def __init__(self, label: Any, quantity: str | None = None, **options: Any) -> None:
        super().__init__(quantity, label=label, **{"required": False, "largest": 10**13, **options})

    def shown(self, stored: Decimal) -> Decimal:
        return stored / self.size

    def stored(self, typed: Decimal) -> Decimal:
        return typed * self.size

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, Decimal | int | float):
            return unambiguous(_SHOWN.plus(self.shown(Decimal(str(value)))))
        return value

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        return float(self.stored(read_number(str(value), self.largest / self.size))) + 0.0


class Temperature(Amount):
    widget = forms.TextInput(attrs={"autocomplete": "off"})  # a decimal keypad may have no minus

    @property
    def symbol(self) -> str:
        return "°F" if self.system == IMPERIAL else "°C"

    def shown(self, stored: Decimal) -> Decimal:
        return from_celsius(stored, self.system)

    def stored(self, typed: Decimal) -> Decimal:
        return to_celsius(typed, self.system)


def digest(value: object) -> str:
    """For a hidden field that tells whether something has changed since the form was last shown."""
    return sha256(repr(value).encode()).hexdigest()[:16]


def _choice(label: str, choices: Any, blank: str = "") -> forms.ChoiceField:
    named = choices if isinstance(choices, dict) else {choice: choice for choice in choices}
    return forms.ChoiceField(label=label, choices=({"": blank} if blank else {}) | named, required=False)


def _loads() -> Inputs:
    return {
        "axial_kn": Amount(_("Axial force"), "force"),
        "radial_kn": Amount(_("Radial force"), "force"),
        "moment_knm": Amount(_("Tilting moment"), "moment"),
    }


def row_inputs(table: str) -> Inputs:
    if table == "cases":
        name = forms.CharField(label=_("Name"), max_length=LONGEST_NAME, required=False)
        return {"name": name, "kind": _choice(_("Kind"), labels.CASE_KINDS), **_loads()}
    return {**_loads(), "revolutions": Amount(_("Revolutions")), "share": Amount(_("Or time share (%)"), largest=100)}


def grouped_inputs() -> dict[str, Inputs]:
    names = dict(sorted(((key, row["name"]) for key, row in applications().items()), key=lambda pair: pair[1]))
    return {
        "machine": {
            "application": _choice(_("Application"), names, _("Not listed: I enter the factors")),
            "mounting": _choice(_("Mounting"), labels.MOUNTINGS),
        },
        "factors": {
            "k_rep": Amount(_("Krep, for load ratings"), largest=20),
            "f_stat": Amount(_("Static factor fstat"), largest=20),
            "f_life": Amount(_("Life factor fL"), largest=20),
            "f_dyn": Amount(_("Dynamic factor fdyn"), largest=20),
            "revolutions": Amount(_("Revolutions required")),
            "factors_source": forms.CharField(label=_("Source"), max_length=LONGEST_SOURCE, required=False),
        },
        "use": {
            "revolutions_per_hour": Amount(
                _("Full turns per operating hour"), help_text=_("20 cycles of 90° out and back make 10 turns.")
            ),
            "hours_per_year": Amount(_("Operating hours per year")),
        },
        "drive": {
            "drive.torque_knm": Amount(_("Normal torque at the ring"), "moment"),
            "drive.peak_torque_knm": Amount(_("Peak torque at the ring"), "moment"),
            "drive.speed_rpm": Amount(_("Slewing speed (rpm)"), largest=1000),
            "drive.pinions": forms.IntegerField(label=_("Pinions"), required=False),
            "drive.pinion_teeth": forms.IntegerField(label=_("Teeth on a pinion"), required=False),
            "drive.efficiency": Amount(_("Efficiency, such as 0.9"), largest=1),
            "drive.inertia_kgm2": Amount(_("Moment of inertia"), "inertia"),
            "drive.run_up_s": Amount(_("Run-up time (s)")),
        },
        "surroundings": {
            "lowest_temperature_c": Temperature(_("Lowest temperature")),
            "highest_temperature_c": Temperature(_("Highest temperature")),
            "bolt_class": _choice(_("Bolt class"), BOLT_CLASSES, _("Not known")),
            "support_material": _choice(_("Material under the bolts"), SUPPORT_MATERIALS, _("Not known")),
        },
    }
