"""Text, and numbers with their units, as they stand in cells and headers."""

import re
import unicodedata
from decimal import Decimal

from slewlog.numbers import AmbiguousNumber, NotANumber, parse_number, plain
from slewlog.tables.bounds import Cell
from slewlog.units import IMPERIAL, unit


def _spelt(*groups: tuple[str, Decimal | str]) -> dict[str, Decimal]:
    return {name: Decimal(size) for names, size in groups for name in names.split()}


_INCH = unit("length", IMPERIAL).size
_LENGTHS = _spelt(
    ("mm millimetre millimetres millimeter millimeters", "1"),
    ("cm", "10"),
    ("m", "1000"),
    ("μm um micron microns", "0.001"),
    ("in inch inches \" ″ ” ''", _INCH),
    ("thou mil mils", _INCH / 1000),
)
# By quantity: each spelling's size in the stored unit.
UNITS = {
    "wear": _LENGTHS,
    "length": _LENGTHS,
    "hours": _spelt(("h hr hrs hour hours", "1")),
    "volume": _spelt(("cm3 cm³ cc ml", "1"), ("l", "1000"), ("in3 in³", unit("volume", IMPERIAL).size)),
    "mass": _spelt(("kg", "1"), ("t", "1000"), ("lb lbs", unit("mass", IMPERIAL).size)),
    "force": _spelt(("kn", "1"), ("kip kips", unit("force", IMPERIAL).size)),
}
# No column takes the last few. They are listed so that a header with one is refused rather than misread.
_ALL_UNITS = {name for sizes in UNITS.values() for name in sizes} | {"g", "oz", "ft", "min", "days", "km", "lbf", "%"}
_WITH_UNIT = re.compile(r"(.*?[0-9][.,]?)\s*([^\W\d_]+[3³]?\.?|[\"″”]|'')")
_HEADER_UNIT = re.compile(r"(.+?)(?:\s*[(\[]\s*(?:in )?([^()\[\]]+?)\s*[)\]]|(?: in |[\s_/,-]+)([^\s_/,-]+))")
_EXPONENT = re.compile(r"[+-]?[0-9]([.,][0-9]{1,20})?[eE][+-]?[0-9]{1,2}")


def as_text(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else plain(cell)


def folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def squashed(text: str) -> str:
    """What is left of a name when case, spacing and punctuation do not count."""
    return re.sub(r"[\W_]", "", text.casefold())


def unit_name(text: str) -> str:
    return text.casefold().strip("()[]. ")


def is_unit(text: str) -> bool:
    return unit_name(text) in _ALL_UNITS


def split_header(header: str) -> tuple[str, str]:
    """`Value (in)` and `value_in` both give the name and `in`."""
    found = _HEADER_UNIT.fullmatch(header) if len(header) < 200 else None
    if found and is_unit(symbol := found[2] or found[3]):
        return found[1], unit_name(symbol)
    return header, ""


def split_unit(text: str) -> tuple[str, str]:
    text = unicodedata.normalize("NFKC", text).replace("′′", '"')  # full-width digits; it takes ″ apart
    found = _WITH_UNIT.fullmatch(text) if len(text) < 60 else None
    return (found[1], unit_name(found[2])) if found else (text, "")


def read_number(text: str, mark: str, largest: Decimal) -> Decimal:
    """`mark` is the file's decimal mark, point or comma, if known. Raises NotANumber or AmbiguousNumber."""
    if _EXPONENT.fullmatch(text):
        return Decimal(text.replace(",", "."))
    try:
        return parse_number(text, largest=None if mark else largest)
    except AmbiguousNumber as either:
        if not mark:
            raise
        return either.as_decimal if ("," in text) == (mark == "comma") else either.as_thousands


def mark_shown(text: str) -> str:
    """The decimal mark that this number proves, if any."""
    number = split_unit(text)[0]
    marks = [char for char in number if char in ".,"]
    try:
        parse_number(number)
    except (NotANumber, AmbiguousNumber):
        return ""
    if not marks:
        return ""
    groups_thousands = marks.count(marks[-1]) > 1
    return "comma" if (marks[-1] == ",") != groups_thousands else "point"
