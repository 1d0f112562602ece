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
_MM_WORDS = "mm millimetre millimetres millimeter millimeters millimètres milímetros millimetri мм 毫米"
_MICRON_WORDS = "μm micron microns micrometre micrometres micrometer micrometers mikrometer мкм 微米"
_INCH_WORDS = (
    "inch inches zoll pouce pouces pulgada pulgadas pulg pollice pollici polegada polegadas duim tum tommer "
    "tomme tuuma tuumaa tuumina cale calach palce palců palcích inç hüvelyk дюйм дюйма дюймы дюймов дюймах "
    "英寸 インチ 인치"
)
_LENGTHS = _spelt(
    (_MM_WORDS, "1"),
    ("cm", "10"),
    ("m", "1000"),
    (f"um {_MICRON_WORDS}", "0.001"),
    (f"in ins \" ″ ” '' {_INCH_WORDS}", _INCH),
    ("thou mil mils", _INCH / 1000),
) | {
    f"1/{parts} {name}": size / parts for name, size in (("mm", Decimal(1)), ("in", _INCH)) for parts in (10, 100, 1000)
}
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
_SCALE = re.compile(r"1 ?/ ?(10{1,3}) ?(.+)|(.+?) ?/ ?(10{1,3})")
_SIGN_WORDS = "|".join(f"{_MM_WORDS} {_MICRON_WORDS} {_INCH_WORDS} cm thou mils".split())
_ALSO_WORDS = r"(?:in|ins|um|mil)\b"  # these are units only in brackets, or after "in" or a colon
_UNIT_SIGN = re.compile(
    rf"(?<![\d/.,])1 ?/ ?10{{1,3}}(?![\d/]) ?(?:mm|inch|in\b|\")?|\b(?:mm|in|inch) ?[/x×*] ?[01][.,]?0*[01]\b"
    r"|(?<![\d.,])0?[.,]00+[15] ?[\"″”]"
    r"|(?<![\d.,])0[.,]0*1 ?(?:mm|in\b|inch)|(?<![a-z\d] )(?<![a-z\d])[x×*] ?10+\b|10(?:\^?[-−]|⁻)[23²³]"
    r"|[x×*] ?0[.,]0*1\b|\b10+ths?\b|hundredth|thousandth|\btenths|hundertstel|centième|imperial|英寸|インチ|毫米|微米"
    rf"|(?<![^\W\d_])(?:{_SIGN_WORDS})(?![^\W\d_])|(?<=[(\[])(?:{_ALSO_WORDS}\.?|[\"″”])(?=[)\]])"
    rf"|(?<=\bin ){_ALSO_WORDS}|(?<=[:=,/] ){_ALSO_WORDS}(?=\.?(?:$|,))|^{_ALSO_WORDS}(?=\.?(?:$|,))"
    r"|(?<=\bin )[\"″”](?!\w)"
)
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,]* ?([^\W\d]{0,6}|[\"″”])")
_WIDE_BRACKETS = str.maketrans("（）［］【】", "()[][]")
_EXPONENT = re.compile(r"[+-]?[0-9]([.,][0-9]{1,20})?[eE][+-]?[0-9]{1,2}")


def as_text(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else plain(cell)


def folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def squashed(text: str) -> str:
    """What is left of a name when case, spacing and punctuation do not count."""
    return re.sub(r"[\W_]", "", text.casefold())


def unit_name(text: str) -> str:
    name = text.casefold().strip("()[]. ")
    if scale := _SCALE.fullmatch(name):
        whole = scale[2] or scale[3]
        return f"1/{scale[1] or scale[4]} {'in' if _LENGTHS.get(whole) == _INCH else whole}"
    return name


def unit_signs(text: str) -> list[str]:
    """Whatever in a free text may name a unit of length or a scale, whether or not it is in `UNITS`."""
    return [unit_name(sign) for sign in _UNIT_SIGN.findall(text.casefold())]


def looks_like_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def is_unit(text: str) -> bool:
    return unit_name(text) in _ALL_UNITS


def split_header(header: str) -> tuple[str, str]:
    """`Value (in)` and `value_in` both give the name and `in`."""
    found = _HEADER_UNIT.fullmatch(header.translate(_WIDE_BRACKETS)) if len(header) < 200 else None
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
