"""Which headers name measuring points. A column that only stands beside the points is never taken for one."""

import re
from collections import Counter
from collections.abc import Mapping

from slewlog.tables.cells import split_header, unit_signs

_NAMED = re.compile(
    r"(?:(?P<sure>(?:measuring )?point|pt|me(?:ss|ß)punkt|meetpunt|punkt|punt[o]?)|value(?:_mm)?|reading|pos(?:ition)?)"
    r"(?:[\s_.:#-]+(?:n[or]\.? ?(?=\d))?|(?=\d))(?P<label>\S.*)",
    re.IGNORECASE,
)
_CLOCK = r"(?P<hour>0?\d|1[0-2])(?: ?(?:o['’‘´` ]?clock|uhr|uur)|(?P<minutes>:[03]0)(?::00)?)"
_FAMILIES = {
    "clock": _CLOCK,
    "p": r"m?p[ _-]?\d\d?[a-z]?",
    "degrees": r"\d{1,3}(?:[.,]5)? ?(?:[°º˚]|deg\.?|degrees|grad)",
    "number": r"\d{1,3}(?:[.,]0)?(?:[a-d])?",
    "letter": r"[a-z]|[ns][ew]",
    "indexed": r"[a-z]\d",
    "direction": r"north|east|south|west|front|rear|back|left|right|fore|aft|port|starboard",
}
_NOT_A_READING = re.compile(
    r"(?<![^\W\d_])(avg|ave|average|mean|median|mittel\w*|max\w*|min|minimum|sum|summe|total|limits?|grenz\w*|allow\w*"
    r"|permi\w*|toler\w*|tol|diff\w*|delta|change|increase|deviation|temp\w*|hours?|hrs|load|radius|wind|count|nominal)"
    r"(?![^\W\d_])|[°º] ?[cf]\b|[Δ∆%]|\((h|t|kg)\)",
    re.IGNORECASE,
)
_WEAR_SO_FAR = re.compile(r"\b(wear|verschlei\w+|base\w*|previous|initial)\b", re.IGNORECASE)
_BRACKETS = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]")
_LETTER_SETS = ({"n", "e", "o", "s", "w", "ne", "nw", "se", "sw"}, {"l", "r", "f", "b"})


def is_no_reading(text: str) -> bool:
    """Whether it speaks of an average, a limit, a temperature or the like."""
    return bool(_NOT_A_READING.search(text))


def is_doubtful_label(label: str) -> bool:
    """In a column of points, `T` and `H` are as often the temperature and the hours."""
    return is_no_reading(label) or label.casefold() in ("t", "h")


def is_named_point(header: str) -> bool:
    """Whether it could hardly be anything but a header, as `P1` and `Point 1`."""
    return len(header) < 100 and _point(header)[1] in ("named", "p")


def unit_in_brackets(header: str) -> str:
    """What the header's brackets hold, unless that says where the point is."""
    found = _BRACKETS.fullmatch(header)
    return found[2] if found and _family(found[2]) not in ("clock", "degrees", "direction") else ""


def label_of(header: str) -> str:
    name = split_header(header)[0]
    return found[1] if unit_in_brackets(name) and (found := _BRACKETS.fullmatch(name)) else name


def clock_hour(label: str) -> str:
    """`3:00` and `3 o'clock` give the same text, and any other label none."""
    found = re.fullmatch(_CLOCK, label, re.IGNORECASE)
    return f"{int(found['hour']) % 12}{found['minutes'] or ':00'}" if found else ""


def points_among(headers: list[str], above: Mapping[str, str]) -> dict[str, str]:
    """Labels by header. Points are named in one way, so a `T` beside `P1` and `P2` is not among them."""
    found = {
        header: _point(header)
        for header in headers
        if not is_no_reading(f"{header} {above.get(header, '')}")
        and not _WEAR_SO_FAR.fullmatch(label_of(above.get(header, "")))
    }
    counts = Counter(family for _label, family in found.values() if family)
    leaders = [family for family, count in counts.items() if count == max(counts.values())]
    chosen = {"named", "p"} & set(counts) or (set(leaders) if len(leaders) == 1 else set())
    points = {header: label for header, (label, family) in found.items() if family in chosen}
    if chosen == {"letter"}:
        letters = {label.casefold() for label in points.values()}
        run = {chr(97 + at) for at in range(26) if all(chr(97 + before) in letters for before in range(at + 1))}
        series = max((run, *(letters & known for known in _LETTER_SETS)), key=len)
        return {header: label for header, label in points.items() if label.casefold() in series and len(series) > 1}
    return points


def _family(label: str) -> str:
    family = next((name for name, form in _FAMILIES.items() if re.fullmatch(form, label, re.IGNORECASE)), "")
    return label[0].casefold() + "1" if family == "indexed" else family


def _point(header: str) -> tuple[str, str]:
    """Returns the label and its family, which is empty if this is no point."""
    name = label_of(header)
    if named := _NAMED.fullmatch(name):
        label = named["label"]
        # In "Point 1 div" the last word may be a unit.
        rest = label.partition(" ")[2].strip("()- ") if label[0].isdigit() else ""
        is_plain = not _WEAR_SO_FAR.search(label) and not unit_signs(label) and (not rest or _family(rest))
        is_point = _family(label) or (named["sure"] and is_plain)
        return label, "named" if is_point and not re.search(r" #\d+$", label) else ""
    return re.sub(r"^(\d\d?:\d\d):00$", r"\1", name), _family(name)
