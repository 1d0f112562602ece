"""A result's codes and numbers in words, for pages, PDFs and the API alike."""

import re
from decimal import Decimal
from math import floor

from django.utils.translation import gettext as _

from selection.rules.judging import TOLERANCE
from selection.rules.loads import Loading
from selection.rules.working import Figure, Step
from selection.words import labels, side_labels
from slewlog.units import IMPERIAL, QUANTITIES, Unit, from_celsius, unit

_CHECKS = labels.CHECKS | side_labels.CHECKS
_REASONS = labels.REASONS | side_labels.REASONS
_PLAIN_UNITS = {"rpm": "rpm", "seconds": "s"}
_PLACEHOLDER = re.compile(r"\{([^{}]+)\}(\^?)")
_SIGNIFICANT = 4
UNKNOWN = "–"


def check_name(check: str) -> str:
    return str(_CHECKS.get(check, check))


def reason_text(reason: str) -> str:
    return str(_REASONS.get(reason, reason))


def number(value: float, places: int | None = None) -> str:
    """Four significant figures, unless `places` is given. Whole digits are never dropped."""
    if places is None:
        places = min(max(_SIGNIFICANT - 1 - Decimal(str(value)).adjusted(), 0), 8)
    return f"{value:.3g}" if abs(value) >= 1e15 else Unit("", Decimal(1), places).number(value)


def safety(value: float | None) -> str:
    """The safety is rounded down, so that what falls short never reads as 1.00."""
    if not isinstance(value, int | float):
        return UNKNOWN
    return "> 1000" if value > 1000 else f"{floor(value * (1 + TOLERANCE) * 100) / 100:.2f}"


def revolutions(value: float | None) -> str:
    return number(floor(value * (1 + TOLERANCE)), 0) if isinstance(value, int | float) else UNKNOWN


def figure_text(figure: Figure, units: str) -> str:
    value, quantity = figure
    if quantity in QUANTITIES and abs(value) < 1e15:
        shown = unit(quantity, units)
        size = shown.from_stored(value)
        # A small bearing's figures would round to nothing.
        return f"{number(float(size))}\u00a0{shown.symbol}" if abs(size) < 1 else shown.show(value)
    if quantity == "temperature":
        degrees = float(from_celsius(Decimal(str(value)), units))
        return f"{number(degrees, 1)}\u00a0{'°F' if units == IMPERIAL else '°C'}"
    return f"{number(value)}\u00a0{_PLAIN_UNITS.get(quantity, quantity)}".rstrip()


def in_symbols(step: Step) -> str:
    return _PLACEHOLDER.sub(r"\1\2", step.formula)


def in_numbers(step: Step, units: str) -> str:
    def put_in(match: re.Match[str]) -> str:
        figure, power = step.values[match[1]], match[2]
        text = figure_text(figure, units)
        return (f"({text})" if figure.value < 0 or (power and figure.quantity) else text) + power

    return _PLACEHOLDER.sub(put_in, step.formula)


def step_result(step: Step, units: str) -> str:
    text = figure_text(step.result, units)
    return "0.9999" if text == "1" and step.result.value < 1 - TOLERANCE else text


def load_mark(load: str) -> str:
    """C1 for the first load case and S1 for the spectrum's first step, as in tables and diagrams."""
    kind, _sep, index = load.partition(":")
    return f"{kind[0].upper()}{int(index) + 1}" if load else ""


def load_name(load: str, loading: Loading) -> str:
    kind, _sep, index = load.partition(":")
    if kind != "case":
        return _("%s · Spectrum") % load_mark(load) if load else ""
    case = loading.cases[int(index)]
    return " · ".join(filter(None, (load_mark(load), str(labels.CASE_KINDS[case.kind]), case.name)))
