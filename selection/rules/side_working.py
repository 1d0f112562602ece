"""What the side checks share."""

from decimal import Decimal
from functools import cache

from fleet.catalogue.makers import CATALOGUE_EDITION
from selection.rules.working import NOT_CHECKED, Factor, Figure, Outcome


@cache
def not_checked(check: str, *reasons: str) -> Outcome:
    return Outcome(check, NOT_CHECKED, reasons=reasons)


def printed(symbol: str, value: float, maker: str, quantity: str = "") -> Factor:
    return Factor(symbol, value, CATALOGUE_EDITION[maker], "maker", quantity)


def span(millimetres: Decimal) -> Figure:
    return Figure(float(millimetres) / 1000, "span")


def those(**applies: object) -> tuple[str, ...]:
    """The reasons that apply."""
    return tuple(reason for reason, true in applies.items() if true)
