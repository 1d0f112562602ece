"""The columns in which a bearing type is exported. A row is anything from which its Spec can be had."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from fleet import labels
from fleet.catalogue.spec import Spec
from fleet.catalogue.wear_limits import METHODS, Limit, maker_limit
from fleet.describe import basis_name, limit_explanation
from fleet.exports.columns import Column

_WORDS = {"design": labels.DESIGNS, "gear": labels.GEARS}


def figure_columns(spec_of: Callable[[Any], Spec]) -> list[Column]:
    """What the maker does not publish is left empty."""

    def figure(name: str) -> Callable[[Any], Any]:
        if name in _WORDS:
            return lambda row: _WORDS[name].get(getattr(spec_of(row), name))
        return lambda row: getattr(spec_of(row), name)

    figures = [Column(title, figure(name), quantity) for name, (title, quantity) in labels.COLUMNS.items()]
    return [*figures, Column(_("Note"), figure("note"))]


def _basis(limit: Limit) -> str:
    return basis_name(limit.basis, limit.source)


def limit_columns(limit_of: Callable[[Any, str], Limit], units: str) -> list[Column]:
    def of(method: str) -> list[Column]:
        name = labels.METHODS[method]
        return [
            Column(_("%s: limit") % name, lambda row: limit_of(row, method).limit_mm, "wear"),
            Column(_("%s: basis") % name, lambda row: _basis(limit_of(row, method))),
            Column(_("%s: source") % name, lambda row: " ".join(limit_explanation(limit_of(row, method), units))),
        ]

    return [column for method in METHODS for column in of(method)]


def catalogue_columns(units: str) -> list[Column]:
    return [
        Column(_("Maker"), "maker"),
        Column(_("Designation"), "designation"),
        *figure_columns(lambda spec: spec),
        *limit_columns(maker_limit, units),
    ]
