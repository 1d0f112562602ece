"""Figures for greasing, seals, the gear, wear, installation and storage, in words."""

from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.describe import limit_explanation, spec_value
from fleet.labels import METHODS
from fleet.makers import maker_named
from fleet.models import Bearing
from inspections.findings.rules.flatness import flatness_tolerance
from inspections.findings.rules.gears import Range, backlash_range, gear_wear_limit
from inspections.planning.rules.storage import preservation
from inspections.upkeep.figures.bearing_data import advice_source, data_row
from inspections.upkeep.figures.in_force import Limits
from inspections.upkeep.figures.instructions import (
    deflection_row,
    grease_rows,
    grease_tables,
    sampling_section,
    waiting_row,
)
from inspections.upkeep.figures.procedure import procedure_section
from inspections.upkeep.figures.sections import Row, Section, row, section
from inspections.upkeep.rules.greases import minimum_quantity_cm3
from slewlog.units import IMPERIAL, unit

CUBIC_INCH_CM3 = Decimal("16.387064")


def _unknown(label: str) -> Row:
    return row(label, _("No figure from the maker. Use the machine's manual."))


def _quantity(bearing: Bearing, units: str) -> Row:
    volume = minimum_quantity_cm3(bearing.spec)
    if volume is None:
        return row(_("Quantity"), _("No figure from the maker: go by the collar."))
    amount = f"{volume / CUBIC_INCH_CM3:.1f}\u00a0in³" if units == IMPERIAL else f"{volume:.0f}\u00a0cm³"
    return row(
        _("Quantity"),
        _("At least %s") % amount,
        _("Derived by the formula in %s") % maker_named(bearing.maker).maintenance_edition,
    )


def raceway_greasing(bearing: Bearing, units: str) -> list[Section]:
    collar = _("Fresh grease shows at the seals all the way round. Slew slowly while you grease.")
    rows = [
        *grease_rows(bearing.maker, "raceway_lubrication", units),
        data_row(bearing, _("Grease nipples"), bearing.spec.grease_nipples),
        _quantity(bearing, units),
        row(_("Done when"), collar, advice_source(bearing.maker, "grease_collar")),
    ]
    forbidden = []
    if maker_named(bearing.maker).greasing.forbids_molybdenum:
        forbidden.append(_("%s forbids grease with molybdenum disulphide (MoS₂).") % bearing.maker)
    return [section(rows=rows, warnings=forbidden, tables=grease_tables(bearing.maker, "raceway_lubrication", units))]


def gear_greasing(bearing: Bearing, limits: Limits, units: str) -> list[Section]:
    film = row(_("Done when"), _("Every flank has a film of grease."), advice_source(bearing.maker, "gear_film"))
    rows = [*grease_rows(bearing.maker, "gear_lubrication", units), film]
    return [
        section(rows=rows, tables=grease_tables(bearing.maker, "gear_lubrication", units)),
        *gear(bearing, limits, units),
    ]


def _range(label: str, limits: Range | None, units: str) -> Row:
    if limits is None:
        return _unknown(label)
    low, high = (unit("wear", units).show(end) if end else "" for end in (limits.low_mm, limits.high_mm))
    value = f"{low} – {high}" if low and high else _("At least %s") % low if low else _("At most %s") % high
    return row(label, value, limits.source or _("Slewlog default"))


def gear(bearing: Bearing, limits: Limits, units: str) -> list[Section]:
    spec = bearing.spec
    if spec.gear == "none":
        return []
    rows = [
        data_row(bearing, _("Module"), spec_value(spec, "gear_module_mm", units)),
        _range(_("Backlash at the marked teeth"), limits.gear.get("backlash", backlash_range(spec)), units),
        _range(_("Wear per flank"), limits.gear.get("gear_wear", gear_wear_limit(spec)), units),
    ]
    return [section(_("Gear"), rows)]


def seals(bearing: Bearing, units: str) -> list[Section]:
    rows = [
        row(
            _("Replace when"),
            _("A seal is damaged, torn or worn."),
            advice_source(bearing.maker, "replace_damaged_seals"),
        ),
        row(
            _("Cleaning"), _("Keep water jets and steam off the seals."), advice_source(bearing.maker, "no_water_jets")
        ),
    ]
    return [section(rows=rows)]


def wear(bearing: Bearing, limits: Limits, units: str) -> list[Section]:
    if limits.procedure:
        return [procedure_section(limits.procedure, limits.wear, units), sampling_section(bearing.maker)]
    rows = []
    for method, name in METHODS.items():
        limit = limits.wear.get(method) or bearing.maker_limit(method)
        if limit.limit_mm:
            value = _("Limit %s") % unit("wear", units).show(limit.limit_mm)
        else:
            value = _("Limit set by the baseline") if limit.basis == "ratio" else _("No limit")
        rows.append(row(name, value, " ".join(limit_explanation(limit, units))))
    note = _("Check the bolts first. Use the marked points, the baseline's load set-up and a 0.01 mm gauge.")
    return [section(rows=rows, notes=[note]), sampling_section(bearing.maker)]


def commissioning(bearing: Bearing, limits: Limits, units: str) -> list[Section]:
    label, tolerance = _("Flatness of each support"), flatness_tolerance(bearing.spec)
    rows = [
        _range(label, Range(None, tolerance.limit_mm, tolerance.source) if tolerance else None, units),
        deflection_row(bearing.spec, units),
        row(
            _("Hardness gap"),
            _("The mark “S” lies outside the main load zone."),
            advice_source(bearing.maker, "hardness_gap"),
        ),
        waiting_row(bearing.maker),
    ]
    return [section(rows=rows), *gear(bearing, limits, units)]


def storage(bearing: Bearing, units: str) -> list[Section]:
    stores = {
        "roofed": _("Under a roof"),
        "closed": _("In a closed room"),
        "heated": _("In a heated store"),
        "packed": _("In its packing"),
    }
    rows = []
    for kept in dict.fromkeys(preservation(bearing.maker, heated=heated) for heated in (False, True)):
        if kept is None:
            rows.append(_unknown(_("Preservation")))
        else:
            months = ngettext("%s month", "%s months", kept.months) % kept.months
            days = ngettext("%s day", "%s days", kept.days) % kept.days
            rows.append(row(stores[kept.store], months if kept.months else days, kept.source))
    return [section(rows=rows, notes=[_("Counted from delivery. After that the spare needs preserving again.")])]
