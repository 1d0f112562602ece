"""A fit in words, and bearings' figures side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from fleet import labels
from fleet.catalogue.spec import Spec
from fleet.describe import spec_value
from selection.rules.fit import figure
from selection.rules.replacements import Option
from selection.rules.search import SIZE_UNPUBLISHED
from selection.words.describe import reason_text

FITS = {"drop_in": _("Drop-in"), "near": _("Near fit")}
STRENGTHS = {"stronger": _("Stronger"), "same": _("The same"), "weaker": _("Weaker")}
NAMES = {column: label for column, (label, _quantity) in labels.COLUMNS.items()} | {
    "centring": _("Centring diameters"),
    "outer_bolt_size": _("Outer ring bolt size"),
    "inner_bolt_size": _("Inner ring bolt size"),
    "outer_fixing": _("Outer ring holes"),
    "inner_fixing": _("Inner ring holes"),
}
WARNINGS = {
    "design": _("Another design"),
    "element_diameter_mm": _("Smaller ball or roller"),
    "static_rating_kn": _("Lower static rating"),
    "dynamic_rating_kn": _("Lower dynamic rating"),
    "tooth_force_normal_kn": _("Lower normal tooth force"),
    "tooth_force_max_kn": _("Lower maximum tooth force"),
}
_FIXINGS = {"tapped": _("Tapped"), "through": _("Through holes")}
_RING = ("bolt_circle_mm", "bolt_count", "bolt_size", "fixing")
_SECTIONS = (
    (_("Size"), ("outer_diameter_mm", "inner_diameter_mm", "height_mm", "weight_kg")),
    (_("Bolts"), tuple(f"{ring}_{part}" for ring in ("outer", "inner") for part in _RING)),
    (
        _("Gear"),
        (
            "gear",
            "gear_module_mm",
            "gear_teeth",
            "gear_profile_shift_mm",
            "tooth_width_mm",
            "tooth_force_normal_kn",
            "tooth_force_max_kn",
        ),
    ),
    (
        _("Raceway"),
        (
            "design",
            "raceway_diameter_mm",
            "element_diameter_mm",
            "axial_clearance_max_mm",
            "static_rating_kn",
            "dynamic_rating_kn",
        ),
    ),
)


@dataclass(frozen=True)
class Cell:
    text: str  # empty if it is not known
    mark: str = ""  # "matters", "differs" or none


def names(findings: Sequence[str]) -> list[str]:
    return [str(NAMES[name]) for name in findings]


def not_judged_text(reason: str) -> str:
    if reason == SIZE_UNPUBLISHED:
        return str(_("A dimension that you limited is not published."))
    return reason_text(reason)


def _applies(spec: Spec, name: str) -> bool:
    return spec.gear != "none" or not name.startswith(("gear_", "tooth_"))


def _text(spec: Spec, name: str, units: str) -> str:
    if not _applies(spec, name):
        return "–"
    if name in labels.COLUMNS:
        return spec_value(spec, name, units)
    value = figure(spec, name) or ""
    return str(_FIXINGS.get(value, value))


def _cell(installed: Option, option: Option, name: str, units: str) -> Cell:
    old, new = figure(installed.rated, name), figure(option.rated, name)
    mark = "differs" if None not in (old, new) and old != new else ""
    if option.fit and name in (*option.fit.differences, *option.fit.warnings, *option.fit.other_fixing):
        mark = "matters"
    return Cell(_text(option.rated, name, units), mark)


def side_by_side(options: Sequence[Option], units: str) -> list[tuple[str, list[tuple[str, list[Cell]]]]]:
    """Sections of rows, with a cell for each option. The first is the one that the others are compared with."""
    return [
        (
            str(title),
            [
                (str(NAMES[name]), [_cell(options[0], option, name, units) for option in options])
                for name in rows
                if any(_applies(option.spec, name) for option in options)
            ],
        )
        for title, rows in _SECTIONS
    ]
