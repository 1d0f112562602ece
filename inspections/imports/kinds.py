"""The six kinds of file, and their columns. Exports write the same columns."""

import csv
import io
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from fleet import labels as fleet_labels
from fleet.catalogue.spec import COLUMN_TYPES, TYPED_COLUMNS
from fleet.catalogue.wear_limits import AXIAL, TILTING
from fleet.operations.checks import MAX_HOURS
from fleet.operations.identify import MAX_COUNT, MAX_FIGURE
from inspections.findings.kinds import KINDS as FINDING_KINDS
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.operations.services import MAX_GREASE_CM3
from inspections.wear import labels as wear_labels
from inspections.wear.operations.decisions import LARGEST_LIMIT_MM
from inspections.wear.operations.measurements import MAX_READING_MM

# How each method starts the names of its columns in a file of bearings.
METHOD_PREFIXES = {TILTING: "tilting", AXIAL: "axial"}
POINT_PREFIX = "point:"  # a column of readings at point 3 is mapped to "point:3"
NOT_KNOWN = "not known"  # it must be written out, because an empty cell may only have been forgotten
MAY_BE_NOT_KNOWN = ("maker", "designation", "installed_on", "hours_at_installation")
# The columns that describe a new machine in a file of bearings, and the fields that they fill.
MACHINE_FIELDS = {
    "machine_make": "make",
    "machine_model": "model",
    "machine_serial": "serial",
    "year_built": "year_built",
    "has_meter": "has_meter",
    "estimated_hours_per_week": "estimated_hours_per_week",
    "telematics_id": "telematics_id",
}


@dataclass(frozen=True)
class Column:
    name: str
    help: Any
    example: str = ""
    required: bool = False
    type: str = "text"  # or lines, number, day, moment, time, yes_no, choice, points, bolts
    choices: Mapping[str, Any] = field(default_factory=dict)
    quantity: str = ""  # of a number, as in slewlog.units
    largest: int = MAX_FIGURE


TIME = Column("time", _("The time of day, if the date does not have it"), type="time")


@dataclass(frozen=True)
class Kind:
    name: str
    title: Any
    columns: tuple[Column, ...]

    @cached_property
    def by_name(self) -> dict[str, Column]:
        """Also has the column for a time of day beside the date, which only an import knows."""
        named = {column.name: column for column in self.columns}
        return named | {TIME.name: TIME} if "date" in named else named


def points_cell(points: Iterable[str]) -> str:
    """A plan's points as one cell, which `split_points` reads back."""
    cell = io.StringIO()
    csv.writer(cell, delimiter="|", lineterminator="").writerow(points)
    return cell.getvalue()


def split_points(cell: str) -> list[str]:
    return next(csv.reader([" ".join(cell.split())], delimiter="|", skipinitialspace=True))


def _hours(name: str, help: Any, example: str, required: bool = False) -> Column:
    return Column(name, help, example, required, "number", quantity="hours", largest=int(MAX_HOURS))


def _wear(name: str, help: Any, example: str, largest: int, required: bool = False) -> Column:
    return Column(name, help, example, required, "number", quantity="wear", largest=largest)


def _yes_no(name: str, help: Any, example: str = "") -> Column:
    return Column(name, help, example, type="yes_no")


def _catalogue_column(name: str) -> Column:
    help, quantity = fleet_labels.COLUMNS.get(name, (_("A note on the typed-in data"), None))
    if choices := {"design": fleet_labels.DESIGNS, "gear": fleet_labels.GEARS}.get(name):
        return Column(name, help, type="choice", choices=choices)
    if COLUMN_TYPES[name] is str:
        return Column(name, help)
    largest = MAX_COUNT if COLUMN_TYPES[name] is int else MAX_FIGURE
    return Column(name, help, type="number", quantity=quantity or "", largest=largest)


def _plan_columns(prefix: str) -> tuple[Column, ...]:
    return (
        Column(f"{prefix}_points", _("This method's measuring points, such as 1|2|3|4"), type="points"),
        _wear(f"{prefix}_assumed_mm", _("This method's assumed baseline"), "", MAX_READING_MM),
        Column(f"{prefix}_assumed_source", _("Where the assumed baseline comes from")),
    )


_NOT_FOR_PRELOADED = format_lazy(_("{} limits do not apply to preloaded bearings"), fleet_labels.NOT_FOR_PRELOADED)
_MACHINE = (
    Column("site", _("The site's name"), "North Quay", True),
    Column("machine", _("The machine's tag"), "Crane 1", True),
)
_POSITION = (*_MACHINE, Column("position", _("Where on the machine the bearing is"), "Slew", True))
_FITTING = Column(
    "fitting", _("2 for the second bearing installed in this position on one day, and so on"), type="number", largest=99
)
_WHICH_BEARING = (
    Column("installed_on", _("Names one of the position's successive bearings by its installation"), type="day"),
    _FITTING,
)
_DATE = Column(
    "date", _("A day, or a day and time; on the site's clock without an offset"), "2024-03-18", True, "moment"
)
_METHOD = Column("method", _("How wear is measured"), TILTING, True, "choice", fleet_labels.METHODS)
_WORK_HOURS = _hours("hours", _("The hour meter at the time"), "1200")
_UNIT = Column("unit", _("Of this row's lengths, such as mm or in, if the header does not say"))
_NOTE = Column("note", _("Free text"), type="lines")
_DONE_BY = Column("done_by", _("Who did the work, such as a contractor; whoever imports it if empty"))

_BEARINGS = (
    *_POSITION,
    Column("maker", _("The bearing's maker, or “not known”"), "Rothe Erde", True),
    Column("designation", _("As on the nameplate, or “not known”"), "061.25.0855.500.11.1503", True),
    Column("installed_on", _("The day of installation, or “not known”"), "2024-03-15", True, "day"),
    _hours("hours_at_installation", _("The hour meter on that day, or “not known”"), "1180", True),
    Column("serial", _("The serial number"), "A-1001"),
    Column("duty", _("Normal if empty"), "normal", type="choice", choices=fleet_labels.DUTIES),
    _yes_no("amusement_ride", _("Yes halves the maker's wear limit"), "no"),
    _yes_no("preloaded", _NOT_FOR_PRELOADED, "no"),
    _yes_no("fitted_new", _("No for a ring that had been used before it was fitted; yes if empty"), "yes"),
    Column("time_zone", _("For a new site, such as Europe/Amsterdam; UTC if empty"), "Europe/Amsterdam"),
    Column("retired_on", _("The day it was taken out of service"), type="day"),
    Column("retired_reason", _("Why it was taken out of service")),
    _FITTING,
    _yes_no("custom", _("Yes if the designation is right although the catalogue does not know it")),
    Column("procedure", _("The make and model of a procedure that you have entered")),
    Column("procedure_definition", _("The whole procedure, as an export writes it"), type="lines"),
    *(column for prefix in METHOD_PREFIXES.values() for column in _plan_columns(prefix)),
    _yes_no("gauge_grows", _("Yes if the axial reading grows as the bearing wears")),
    *(_catalogue_column(name) for name in TYPED_COLUMNS),
    Column("machine_make", _("For a new machine: its make")),
    Column("machine_model", _("For a new machine: its model")),
    Column("machine_serial", _("For a new machine: its serial number")),
    Column("year_built", _("For a new machine: the year in which it was built"), type="number", largest=3000),
    _yes_no("has_meter", _("No for a new machine with no hour meter; yes if empty")),
    _hours("estimated_hours_per_week", _("For a new machine with no hour meter"), ""),
    Column("telematics_id", _("For a new machine: the id by which a meter feed knows it")),
)
_LIMITS = (
    *_POSITION,
    _METHOD,
    Column("kind", _("Over the baseline, or the reading itself"), "increase", True, "choice", wear_labels.LIMIT_KINDS),
    _wear("limit_mm", _("Of several for one bearing and method, the last row holds"), "2.0", LARGEST_LIMIT_MM, True),
    Column("source", _("Where the limit is stated"), "Crane manual, section 7", True),
    _UNIT,
    *_WHICH_BEARING,
    _NOTE,
)
_METER_READINGS = (
    *_MACHINE,
    _DATE,
    _hours("hours", _("What the meter showed"), "1200", True),
    _yes_no("new_meter", _("Yes for the first reading of a replaced meter"), "no"),
    _yes_no("disputed", _("Yes stores the reading even if it contradicts the machine's other hours")),
    _NOTE,
)
_MEASUREMENTS = (
    *_POSITION,
    _DATE,
    replace(_METHOD, help=_("How wear is measured, or the name of a procedure's quantity")),
    Column("point", _("The point's label. Or give one column per point: Point 1, Point 2 and so on"), "1", True),
    _wear("value_mm", _("The reading at that point"), "0.30", MAX_READING_MM, True),
    _WORK_HOURS,
    _yes_no("baseline", _("Yes if wear is counted from this measurement"), "yes"),
    _UNIT,
    Column("load_setup", _("The load and radius under which it was measured")),
    Column("gauge", _("The gauge used")),
    _wear("gauge_resolution_mm", _("The gauge's resolution"), "", 10),
    _yes_no("bolts_checked", _("Whether the bolts were checked first")),
    Column("accepted_source", _("The source with which a late baseline was accepted")),
    Column("measurement_id", _("Any label that keeps two measurements of one instant apart")),
    *_WHICH_BEARING,
    _NOTE,
    _DONE_BY,
)
_SERVICES = (
    *_POSITION,
    _DATE,
    Column("task", _("What was done"), "raceway_lubrication", True, "choice", upkeep_labels.SERVICES),
    _WORK_HOURS,
    Column("grease", _("The grease used")),
    Column("grease_cm3", _("How much grease"), type="number", quantity="volume", largest=MAX_GREASE_CM3),
    _yes_no("passed", _("Whether the seals passed their check")),
    *(
        Column(f"{state}_bolts_{ring}", _("Bolt numbers, such as 3 17"), type="bolts")
        for state in ("loose", "replaced")
        for ring in upkeep_labels.RINGS
    ),
    *_WHICH_BEARING,
    _NOTE,
    _DONE_BY,
)
_FINDING_LABELS = {code: kind.label for code, kind in FINDING_KINDS.items()}
_FINDINGS = (
    *_POSITION,
    _DATE,
    Column("finding", _("What was found"), "noise", True, "choice", _FINDING_LABELS),
    Column("detail", _("What was seen or heard"), "Knocks when slewing left", type="lines"),
    _yes_no("stops", _("Yes if the machine must not run. Some findings, such as a crack, stop it in any case"), "no"),
    Column("remedy", _("What is to be done")),
    Column("deadline", _("The day by which it is to be done"), type="day"),
    _yes_no("closed", _("Yes if it has been put right; open if empty"), "no"),
    Column("closing_note", _("What was done. A closed finding needs it"), type="lines"),
    Column("finding_id", _("Any label that keeps two like findings of one instant apart")),
    *_WHICH_BEARING,
    _DONE_BY,
)

# In the order in which to import them.
KINDS = {
    kind.name: kind
    for kind in (
        Kind("bearings", _("Bearings"), _BEARINGS),
        Kind("limits", _("Limits"), _LIMITS),
        Kind("meter-readings", _("Meter readings"), _METER_READINGS),
        Kind("measurements", _("Measurements"), _MEASUREMENTS),
        Kind("services", _("Services"), _SERVICES),
        Kind("findings", _("Findings"), _FINDINGS),
    )
}
