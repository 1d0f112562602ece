"""Stored metric values in the reader's units: `{{ limit_mm|wear:units }}`."""

import re
from collections.abc import Callable
from decimal import Decimal

from django import template

from slewlog.units import METRIC, QUANTITIES, unit

register = template.Library()
Number = Decimal | float | str | None


def _filter(quantity: str) -> Callable[[Number, str], str]:
    def show(value: Number, system: str = METRIC) -> str:
        if value is None or value == "":
            return "–"
        return unit(quantity, system).show(Decimal(str(value)))

    return show


for _quantity in QUANTITIES:
    # Django has its own `length` filter.
    register.filter("size" if _quantity == "length" else _quantity, _filter(_quantity))


@register.filter
def wear_number(value: Number, system: str = METRIC) -> str:
    """Write the number without its unit, for table cells whose heading carries the unit."""
    return "–" if value is None or value == "" else unit("wear", system).number(Decimal(str(value)))


@register.filter
def symbol(quantity: str, system: str = METRIC) -> str:
    return unit(quantity, system).symbol


@register.filter
def unbroken_units(text: object) -> str:
    """Keeps each number in typed text on one line with its unit, as in "100 t"."""
    return re.sub(r"(?<=\d) (?=(?:t|te|tons?|tonnes?|kg|lbs?|kNm?|Nm|mm|m|ft|h)\b|%)", "\u00a0", str(text))
