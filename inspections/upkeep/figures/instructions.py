"""A maker's further instructions in words. Nothing here is borrowed: a gap shows as a gap."""

from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from fleet.catalogue.spec import Spec
from fleet.makers import maker_named
from fleet.makers.instructions import Instructions
from inspections.findings.rules.flatness import flatness_tolerance
from inspections.upkeep.figures.sections import Row, Section, Table, row, section
from inspections.upkeep.rules.bolts import coarse_diameter_mm
from inspections.upkeep.rules.greases import approved_greases, temperature_ranges
from slewlog.units import IMPERIAL, from_celsius, unit

BOLT_CLASSES = ("8.8", "10.9", "12.9")


def _printed(maker: str) -> Instructions:
    return maker_named(maker).instructions or Instructions()


def _cited(maker: str, label: str, value: str) -> Row:
    """Only of a maker whose book was read for these instructions can we say that it does not publish one."""
    declared = maker_named(maker)
    if value:
        return row(label, value, declared.maintenance_edition)
    if declared.instructions is None:
        return row(label, _("Not known. Use the machine's manual."))
    return row(label, _("Not published by %s.") % declared.name)


def _diameters(sizes: Iterable[str]) -> list[int]:
    return sorted({diameter for size in sizes if (diameter := coarse_diameter_mm(size))})


def bolt_length_rows(spec: Spec, sizes: Iterable[str], units: str) -> list[Row]:
    printed, diameters, value = _printed(spec.maker), _diameters(sizes), ""
    if times := printed.clamp_diameters(spec):
        lengths = ", ".join(f"M{size}: {unit('length', units).show(times * size)}" for size in diameters)
        value = _("At least %s bolt diameters") % times + (f" ({lengths})" if lengths else "")
    rows, label = [_cited(spec.maker, _("Clamp length"), value)], _("Thread engagement")
    if not printed.engagement:
        rows.append(_cited(spec.maker, label, ""))
    elif not diameters:
        rows.append(row(label, _("Published only for a known size with a coarse metric thread.")))
    return rows


def engagement_tables(spec: Spec, sizes: Iterable[str], units: str) -> list[Table]:
    printed, length, tables = _printed(spec.maker), unit("length", units), []
    for size in _diameters(sizes) if printed.engagement else ():
        rows = []
        for depths in printed.engagement:
            multiples = depths.up_to_m30 if size <= 30 else depths.above_m30
            cells = (length.show(Decimal(str(times)) * size) if times else _("not published") for times in multiples)
            rows.append([_(depths.material), *cells])
        columns = [_("Least thread engagement of M%s in") % size, *(_("Class %s") % name for name in BOLT_CLASSES)]
        edition = printed.engagement_source or maker_named(spec.maker).maintenance_edition
        source = _("For blind holes. Derived from the multiples of the diameter in %s.") % edition
        tables.append(Table(columns=columns, rows=rows, source=source))
    return tables


def deflection_row(spec: Spec, units: str) -> Row:
    printed, label = _printed(spec.maker), _("Support's deflection at full load")
    edition, raceway_mm = maker_named(spec.maker).maintenance_edition, spec.raceway_diameter_mm or 0
    table, flatness = printed.deflection_mm, flatness_tolerance(spec)
    if printed.deflection_per_flatness and flatness:
        limit = printed.deflection_per_flatness * flatness.limit_mm
        how = _("%s times the flatness") % printed.deflection_per_flatness
    elif table and min(table) <= raceway_mm <= max(table):
        # Between two printed diameters, the smaller one's figure is the safe one.
        column = max(diameter for diameter in table if diameter <= raceway_mm)
        limit, how = table[column], _("for a raceway of %s") % unit("length", units).show(column)
    elif table or printed.deflection_per_flatness:
        return row(label, _("Not published for this size, or the size is not known."))
    else:
        return _cited(spec.maker, label, "")
    return row(label, _("At most %s") % unit("wear", units).show(limit), f"{edition}: {how}")


def _temperatures(range_c: tuple[int, int], units: str) -> str:
    low, high = (f"{from_celsius(Decimal(end), units):.0f}".replace("-", "−") for end in range_c)
    return f"{low}\u00a0{_('to')}\u00a0{high}\u00a0{'°F' if units == IMPERIAL else '°C'}"


def grease_rows(maker: str, task: str, units: str) -> list[Row]:
    """Greases that each have a range of their own are listed by `grease_tables` instead."""
    printed, for_gear = _printed(maker), task == "gear_lubrication"
    kind = printed.gear_grease if for_gear else printed.raceway_grease
    specification = _cited(maker, _("Specification"), kind and _(kind))
    if temperature_ranges(maker, task):
        return [specification]
    label, names = _("Approved greases"), " · ".join(approved_greases(maker, task))
    whole = None if for_gear else printed.grease_temperatures_c
    return [
        _cited(maker, label, names) if names else row(label, _("No list from the maker. Use the machine's manual.")),
        specification,
        _cited(maker, _("Temperature range"), _temperatures(whole, units) if whole else ""),
    ]


def grease_tables(maker: str, task: str, units: str) -> list[Table]:
    if not (ranges := temperature_ranges(maker, task)):
        return []
    rows = [
        [name, _temperatures(ranges[name], units) if name in ranges else _("not published")]
        for name in approved_greases(maker, task)
    ]
    columns = [_("Approved greases"), _("Temperature range")]
    return [Table(columns=columns, rows=rows, source=maker_named(maker).maintenance_edition)]


def sampling_section(maker: str) -> Section:
    rows = [_cited(maker, _(heading), _(step)) for heading, step in _printed(maker).sampling]
    return section(_("Grease sample"), rows or [_cited(maker, _("How to take one"), "")])


def waiting_row(maker: str) -> Row:
    advice = _printed(maker).while_waiting
    return _cited(maker, _("Greasing until it starts work"), advice and _(advice))
