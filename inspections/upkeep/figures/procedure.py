"""A manual's wear test, as the job card and the tablet show it."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fleet.catalogue.wear_limits import Limit
from fleet.describe import limit_explanation
from inspections.models.procedures import ProcedureVersion
from inspections.upkeep.figures.sections import Section, row, section
from inspections.wear.describe import gauge_text, limit_text
from inspections.wear.labels import method_name


def procedure_section(version: ProcedureVersion, limits: Mapping[str, Limit], units: str) -> Section:
    """`limits` are those in force, by method. On a ring of a new type, one may be its maker's."""
    rows = []
    for quantity in version.quantities:
        limit, name = limits[quantity.method], method_name(quantity.method)
        if limit.basis == "entered":
            rows.append(row(name, capfirst(limit_text(quantity, units)), version.citation))
            continue
        value = _("Limit set by the baseline")
        if limit.limit_mm:
            value = limit_text(replace(quantity, kind="increase", limit_mm=limit.limit_mm, assumed_mm=None), units)
        rows.append(row(name, capfirst(value), " ".join(limit_explanation(limit, units))))
    rows += [row(_("Points"), ", ".join(version.points)), row(_("Gauge"), gauge_text(version, units))]
    return section(rows=rows, notes=version.steps.splitlines() or [_("Follow the steps in the machine's manual.")])
