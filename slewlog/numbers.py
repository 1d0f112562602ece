"""Numbers as people type them, with a decimal point or a decimal comma."""

import re
from decimal import Decimal

MAX_LENGTH = 32
_PLAIN = re.compile(r"([0-9]+[.,]?[0-9]*|[.,][0-9]+)")
_ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")


class NotANumber(ValueError):
    pass


class AmbiguousNumber(ValueError):
    """The separator may be a decimal mark or may group thousands."""

    def __init__(self, as_decimal: Decimal, as_thousands: Decimal) -> None:
        super().__init__(f"{plain(as_decimal)} or {as_thousands}")
        self.as_decimal = as_decimal
        self.as_thousands = as_thousands


def parse_number(text: str, *, largest: Decimal | None = None) -> Decimal:
    """Read `1,25`, `1.25`, `1 250,5` or `1,250.5`.

    `1,250` is ambiguous. So is `1.250`, unless 1250 is above `largest`, the most that the field can hold.
    """
    digits = " ".join(text.split()).replace("−", "-")
    if len(digits) > MAX_LENGTH:
        raise NotANumber(text)
    sign = -1 if digits.startswith("-") else 1
    if digits.startswith(("-", "+")):
        digits = digits[1:]
    if _PLAIN.fullmatch(digits):
        value = Decimal(digits.replace(",", "."))
        if _ONE_GROUP.fullmatch(digits):
            thousands = Decimal(re.sub("[.,]", "", digits))
            if "," in digits or largest is None or thousands <= largest:
                raise AmbiguousNumber(sign * value, sign * thousands)
        return sign * value
    if grouped := _GROUPED.fullmatch(digits):
        whole, separator, fraction = grouped.groups()
        return sign * Decimal(whole.replace(separator, "") + (f".{fraction}" if fraction else ""))
    raise NotANumber(text)


def plain(value: Decimal) -> str:
    """Write a number with no exponent and no trailing zeros."""
    return format(value.normalize() + 0, "f")


def unambiguous(value: Decimal) -> str:
    """Text that `parse_number` reads back as `value` without asking."""
    text = plain(value)
    return f"{text}0" if _ONE_GROUP.fullmatch(text.lstrip("-")) else text
