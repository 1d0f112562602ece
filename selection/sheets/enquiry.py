"""What the makers' questionnaires ask, as far as it is known. An empty value is a blank to fill in by hand."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.catalogue.rows import catalogue_row
from fleet.catalogue.spec import Spec
from fleet.describe import spec_value
from fleet.labels import COLUMNS, DUTIES
from fleet.models import Bearing, User
from inspections.condition.overview import Overview
from selection.models.loads import loading_of
from selection.rules.applications import applications
from selection.rules.gear import gear_checks
from selection.rules.loads import CASE_KINDS, Load, Loading
from selection.rules.working import Figure
from selection.words import labels, side_labels
from selection.words.describe import figure_text, number
from slewlog.units import unit

BLANK_SPECTRUM_ROWS = 3


class Question(NamedTuple):
    label: str
    answer: object = ""
    boxes: tuple[tuple[object, bool], ...] = ()  # each choice, and whether it is ticked


def enquiry_sheet(bearing: Bearing, user: User, maker: str = "", designation: str = "") -> dict[str, Any]:
    """`maker` and `designation` name the wanted type. Without them, anything that fits will do."""
    now, units, spec = timezone.now(), user.units, bearing.spec
    loading = loading_of(bearing) or Loading(mounting="")
    wanted = catalogue_row(maker, designation)
    return {
        "bearing": bearing,
        "overview": Overview(bearing, now, units),
        "wanted": f"{maker} {designation}".strip(),
        "wanted_note": wanted.note if wanted else "",
        "above_loads": [
            (_("Enquiry from"), _contact(bearing, user)),
            (_("Application and use"), _use(bearing, loading, units)),
        ],
        "cases": _cases(loading, units),
        "spectrum": _spectrum(loading, units),
        "below_loads": [(_("Drive"), _drive(spec, loading, units)), (_("Requirements"), _requirements(loading))],
        "dimensions": _dimensions(spec, wanted, units),
        "units": units,
        "now": now,
    }


def _shown(value: float | Decimal | None, quantity: str, units: str) -> str:
    return "" if value is None else figure_text(Figure(float(value), quantity), units)


def _choice(label: str, *choices: str) -> Question:
    return Question(label, boxes=tuple((choice, False) for choice in choices))


def _ticked(label: str, choices: Mapping[str, object], chosen: str) -> Question:
    return Question(label, boxes=tuple((words, code == chosen) for code, words in choices.items()))


def _contact(bearing: Bearing, user: User) -> list[Question]:
    return [
        Question(_("Company"), bearing.machine.site.owner),
        Question(_("Contact"), str(user)),
        Question(_("Address")),
        Question(_("Email"), user.email),
        Question(_("Quantity, delivery date")),
        Question(_("Telephone")),
    ]


def _use(bearing: Bearing, loading: Loading, units: str) -> list[Question]:
    machine = bearing.machine
    hours_per_year = loading.hours_per_year or (machine.hours_per_day and round(machine.hours_per_day * 365))
    return [
        Question(_("Machine"), ", ".join(filter(None, (machine.tag, machine.description, bearing.position)))),
        Question(_("Application"), applications().get(loading.application, {}).get("name", "")),
        _ticked(_("Mounting"), labels.MOUNTINGS, loading.mounting),
        _choice(_("Movement"), _("Positioning only"), _("Intermittent"), _("Continuous")),
        Question(_("Operating hours a year"), _shown(hours_per_year or None, "hours", units)),
        Question(_("Full turns an hour"), _shown(loading.revolutions_per_hour, "", units)),
        Question(_("Cycles an hour, angle")),
        Question(_("Life wanted")),
        Question(_("Lowest temperature"), _shown(loading.lowest_temperature_c, "temperature", units)),
        Question(_("Highest temperature"), _shown(loading.highest_temperature_c, "temperature", units)),
        Question(_("Duty"), DUTIES[bearing.duty]),
        Question(_("Temperatures at rest")),
    ]


def _load_cells(load: Load, units: str) -> list[str]:
    force, moment = unit("force", units).number, unit("moment", units).number
    return [force(load.axial_kn), force(load.radial_kn), moment(load.moment_knm)]


def _cases(loading: Loading, units: str) -> list[list[str]]:
    """Every maker asks for all three kinds, so a missing one is a blank row."""
    rows = []
    for kind in CASE_KINDS:
        name = str(labels.CASE_KINDS[kind])
        rows += [
            [f"{name}: {case.name}" if case.name else name, *_load_cells(case, units)]
            for case in loading.cases
            if case.kind == kind
        ] or [[name, "", "", ""]]
    return rows


def _spectrum(loading: Loading, units: str) -> list[list[str]]:
    rows = [
        [number(step.revolutions, 0) if step.revolutions else f"{number(step.weight)} %", *_load_cells(step, units)]
        for step in loading.spectrum
    ]
    return rows or [["", "", "", ""]] * BLANK_SPECTRUM_ROWS


def _drive(spec: Spec, loading: Loading, units: str) -> list[Question]:
    drive = loading.drive
    normal, most = (_shown(outcome.value, "force", units) for outcome in gear_checks(spec, drive))
    # One pinion is also what is stored when nothing was said.
    pinions_known = drive.pinions > 1 or drive.torque_knm or drive.peak_torque_knm or drive.pinion_teeth
    return [
        Question(_("Torque at the ring, normal"), _shown(drive.torque_knm, "moment", units)),
        Question(_("Torque at the ring, peak"), _shown(drive.peak_torque_knm, "moment", units)),
        Question(_("Tangential force of all pinions, normal"), normal),
        Question(_("Tangential force of all pinions, peak"), most),
        Question(_("Speed, normal"), _shown(drive.speed_rpm, "rpm", units)),
        Question(_("Speed, highest")),
        Question(_("Pinions"), drive.pinions if pinions_known else ""),
        Question(_("Angle between pinions")),
        Question(_("Teeth on a pinion"), drive.pinion_teeth or ""),
        Question(_("Pressure angle, tip shortening, helix")),
    ]


def _requirements(loading: Loading) -> list[Question]:
    return [
        _ticked(_("Bolt class"), side_labels.BOLT_CLASSES, loading.bolt_class),
        Question(_("Material under the bolt heads"), side_labels.SUPPORT_MATERIALS.get(loading.support_material, "")),
        _choice(_("Surroundings"), _("Dust"), _("Damp"), _("Sea water"), _("Chemicals")),
        _choice(_("Seals"), _("Both sides"), _("Dust seal"), _("Special")),
        _choice(_("Corrosion protection"), _("Preserved"), "C3", "C4", "C5"),
        _choice(_("Lubrication"), _("By hand"), _("Central")),
        _choice(_("Certificate, EN 10204"), "2.2", "3.1", "3.2"),
        _choice(_("Approval"), "ABS", "BV", "CCS", "DNV", "LR", _("Other")),
        _choice(_("Tooth hardening"), _("None"), _("Flanks"), _("Contour")),
        _choice(_("Centring"), _("Yes"), _("No")),
    ]


def _dimensions(installed: Spec, wanted: Spec | None, units: str) -> list[tuple[object, str, str]]:
    """An unknown dimension of the installed bearing is a blank, to be measured."""
    no_gear = installed.gear == "none" and (wanted is None or wanted.gear == "none")
    rows: list[tuple[object, str, str]] = []
    for column, (label, _quantity) in COLUMNS.items():
        ours, theirs = spec_value(installed, column, units), spec_value(wanted, column, units) if wanted else ""
        optional = column.endswith(("_thread", "_kn")) or (no_gear and column.startswith(("gear_", "tooth_")))
        tapped = column.endswith("_hole_mm") and getattr(installed, column.replace("hole_mm", "thread"))
        if ours or theirs or not (optional or tapped):
            rows.append((label, ours, theirs))
    return rows
