"""Catalogue data and limits in words, for pages, mail and PDFs alike."""

from django.utils.translation import gettext as _

from fleet import labels
from fleet.catalogue.spec import Spec
from fleet.catalogue.wear_limits import Limit
from fleet.makers import declared_makers
from slewlog.numbers import plain
from slewlog.units import unit


def spec_value(spec: Spec, column: str, units: str) -> str:
    """Gives the value in words, or an empty text if it is not published."""
    value, quantity = getattr(spec, column), labels.COLUMNS[column][1]
    if value is None or value == "":
        return ""
    if quantity:
        return unit(quantity, units).show(value)
    if column in ("design", "gear"):
        return str((labels.DESIGNS | labels.GEARS)[value])
    return plain(value) if column == "gear_module_mm" else str(value)


def spec_rows(spec: Spec, units: str) -> list[tuple[str, str]]:
    """Gives the label and value of each column that applies to this bearing."""
    rows = []
    for column, (label, _quantity) in labels.COLUMNS.items():
        value = spec_value(spec, column, units)
        ring, _sep, part = column.partition("_")
        no_gear = spec.gear == "none" and column.startswith(("gear_", "tooth_"))
        # A ring has either holes or threads.
        not_this_fixing = part == "thread" or (part == "hole_mm" and getattr(spec, f"{ring}_thread"))
        if value or not (no_gear or not_this_fixing):
            rows.append((str(label), value))
    return rows


def basis_name(basis: str, source: str) -> str:
    """Names a limit's basis. It goes by the source, because that is all that a stored verdict keeps."""
    names = labels.BASES
    for maker in declared_makers().values():
        if source.startswith(maker.maintenance_edition):
            if any(formula.section in source for formula in maker.wear.formulas):
                names = names | labels.FORMULA_BASES
            elif maker.wear.table_is_guideline:
                names = names | labels.GUIDELINE_BASES
    return str(names.get(basis, ""))


def limit_explanation(limit: Limit, units: str) -> list[str]:
    """Gives the sentences that say where a limit comes from."""
    size = unit("length", units).show
    if limit.basis == "none":
        return [str(labels.WHY_NO_LIMIT[limit.why_none])]
    if limit.basis == "entered":
        kind = _("A limit on the reading itself.") if limit.absolute else _("An increase over the baseline.")
        return [
            _("Entered by %(name)s. Source: %(source)s.")
            % {"name": limit.entered_by, "source": limit.source.rstrip(".")},
            kind,
            *([str(labels.CARRIED[limit.carried])] if limit.carried else []),
        ]
    sentences = [f"{limit.source}."]
    if limit.basis == "ratio" and limit.halved:
        sentences.append(_("The limit is an increase equal to the baseline at each point."))
    elif limit.basis == "ratio":
        sentences.append(_("The limit is an increase of twice the baseline at each point."))
    if limit.cell_element_mm:
        cell = _("Table cell: ball or roller Ø %s") % size(limit.cell_element_mm)
        if limit.cell_raceway_mm:
            cell += _(", raceway up to %s") % size(limit.cell_raceway_mm)
        sentences.append(f"{cell}.")
    if limit.basis == "derived":
        sentences.append(_("The table has no cell for this size, so a smaller, stricter one is used."))
    if limit.halved:
        sentences.append(str(labels.HALVED[limit.halved]))
    return [*sentences, limit.note] if limit.note else sentences
