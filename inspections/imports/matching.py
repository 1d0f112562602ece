"""Which of the file's columns is which of ours."""

import re
from difflib import get_close_matches
from functools import cache

from django.utils.translation import gettext as _

from inspections.imports.kinds import KINDS, POINT_PREFIX, Kind
from inspections.imports.outcome import Choices, Outcome, Question, Unused, column_key
from inspections.imports.points import is_named_point, is_no_reading, label_of, points_among
from slewlog.tables.blocks import Block
from slewlog.tables.cells import as_text, split_header, squashed
from slewlog.tables.dates import looks_like_date
from slewlog.tables.reading import Table

_ALIASES = {
    "site": "sitename standort",
    "machine": "machinetag machinename tag maschine",
    "position": "bearingposition",
    "maker": "manufacturer hersteller",
    "installed_on": "installed installationdate dateinstalled installdate",
    "hours_at_installation": "installationhours hoursatinstall",
    "serial": "serialnumber serialno",
    "date": "datetime measuredat measuredon readat doneat doneon datum",
    "time": "timeofday uhrzeit",
    "method": "measuringmethod messverfahren quantity",
    "baseline": "basemeasurement basismessung",
    "hours": "operatinghours meterhours hourmeter hrs betriebsstunden",
    "point": "measuringpoint messpunkt",
    "value_mm": "reading messwert",
    "unit": "units uom einheit unité unidad eenheid",
    "done_by": "contractor performedby carriedoutby measuredby",
    "note": "notes comment comments remark remarks bemerkung bemerkungen",
}
# Words that suggest a column on which a verdict depends.
_HINTS = {
    "amusement_ride": "amuse ride fairground",
    "preloaded": "preload",
    "duty": "duty",
    "baseline": "base initial reference",
    "hours": "hour hrs meter",
    "new_meter": "new reset replaced",
    "retired_on": "retire removed",
    "time_zone": "zone",
    "load_setup": "load",
    "unit": "unit scale",
    "passed": "result status outcome pass fail condition verdict ergebnis seal",
    "loose_bolts_outer": "loose",
    "loose_bolts_inner": "loose",
    "stops": "stop severity outofservice operat",
}
# The same, in a column's cells.
_CELL_HINTS = {"amusement_ride": re.compile(r"amusement|fairground", re.I), "preloaded": re.compile(r"pre-?load", re.I)}
_RUNNING_NUMBERS = ("", "no", "nr", "lfdnr", "item", "row", "line", "id")  # squashed, so the first is "#"
_LIMIT = re.compile(r"limit|grenz|max\w*\.? (wear|play|clearance)", re.IGNORECASE)
_MACHINES_TOO = ("weight", "height")  # in a list of bearings, these are as often the machine's
_FIGURE = re.compile(r"\W{0,3}(ca\.? ?|approx\.? ?)?\d")
_FRACTION = re.compile(r"\d{0,3}[.,]\d+")
_READING = re.compile(r"reading|value|clearance|play\b|spiel", re.IGNORECASE)
_BAD_NEWS = re.compile(
    r"(?<!\bno )(?<!\bnot )\b(fail(ed)?|nok|not ok|n\.?i\.?o|void(ed)?|invalid|rejected|cracked|damaged"
    r"|torn|defe[ck]t\w*|do not (operate|use)|out of service|unsafe)\b",
    re.IGNORECASE,
)
_TIME_OF_DAY = re.compile(r"\d\d?(:\d\d| ?[ap]m)|0[.,]\d+$", re.IGNORECASE)
# How the makers' forms head their columns.
_BASELINE_WORDS = dict.fromkeys(("base", "baseline", "basemeasurement", "basismessung"), True) | dict.fromkeys(
    ("repeat", "repeated", "repeatedmeasurement", "repeatmeasurement", "wiederholungsmessung"), False
)


@cache
def _spellings(kind: str) -> dict[str, str]:
    names = KINDS[kind].by_name
    others = {
        squashed(spelling): name
        for name in names
        for spelling in (split_header(name)[0], *_ALIASES.get(name, "").split())
    }
    return others | {squashed(name): name for name in names}


def column_named(kind: Kind, header: str) -> str:
    spellings = _spellings(kind.name)
    name, unit = split_header(header)
    found = spellings.get(squashed(header)) or spellings.get(squashed(name), "")
    if not found and spellings.get(squashed(label_of(header))) in ("value_mm", "limit_mm"):
        return spellings[squashed(label_of(header))]  # the unit in its brackets is asked about
    if squashed(name) in _MACHINES_TOO and squashed(header) != squashed(found):
        return ""
    return "grease_cm3" if found == "grease" and unit else found


def match_columns(kind: Kind, table: Table, choices: Choices, outcome: Outcome) -> set[str]:
    """Fills in the outcome's mapping, and asks about each column that might matter and is not understood.

    Returns those of our columns that its questions offer.
    """
    by_spelling = {squashed(header): header for header in table.headers}
    chosen = {}
    for typed, name in choices.mapping.items():
        header = typed if typed in table.headers else by_spelling.get(squashed(typed))
        if header is None:
            outcome.refuse(None, "", _("The file has no column “%s”.") % typed)
        elif name and name not in kind.by_name and not (name.startswith(POINT_PREFIX) and "point" in kind.by_name):
            outcome.refuse(None, "", _("“%s” is not a column of this kind of file.") % name)
        else:
            chosen[header] = name
    mapping = outcome.mapping = {
        header: chosen[header] if header in chosen else _recognised(kind, table, header) for header in table.headers
    }
    offered: set[str] = set()
    settled = {header for header in mapping if mapping[header]}
    for block in table.blocks:
        wide = "point" in kind.by_name and not {"point", "value_mm"} & {mapping[header] for header in block.headers}
        if wide:
            unmatched = [header for header in block.headers if header not in settled and header not in chosen]
            mapping |= {header: POINT_PREFIX + label for header, label in points_among(unmatched, block.above).items()}
        names = [mapping[header] for header in block.headers if mapping[header]]
        for name in dict.fromkeys(names):
            if name != "note" and len(rivals := [header for header in block.headers if mapping[header] == name]) > 1:
                words = {"name": name, "headers": ", ".join(f"“{header}”" for header in rivals)}
                outcome.refuse(
                    None, "", _("Several columns give %(name)s: %(headers)s. Keep one.") % words, block.sheet
                )
        has_points = any(name.startswith(POINT_PREFIX) for name in names)
        if has_points and not wide:
            outcome.refuse(None, "", _("Give either point and value_mm, or one column per point."), block.sheet)
        taken = {*names, *(("point", "value_mm") if has_points else ())}
        free = [name for name in kind.by_name if name not in taken]
        for header in block.headers:
            if not mapping[header]:
                offered |= _ask_or_note(kind, table, block, header, None if header in chosen else free, wide, outcome)
    return offered


def _recognised(kind: Kind, table: Table, header: str) -> str:
    name = column_named(kind, re.sub(r" #\d+$", "", header))
    if name == "time" or (header in table.unnamed and "baseline" in kind.by_name):
        at = table.headers.index(header)
        texts = {as_text(cells[at]) for _row, cells in table.rows} - {""}
        if name:
            return name if any(map(_TIME_OF_DAY.match, texts)) else ""
        return "baseline" if all(baseline_word(text) is not None for text in texts) else ""
    return name


def is_bad_news(text: str) -> bool:
    return bool(_BAD_NEWS.search(text))


def baseline_word(text: str) -> bool | None:
    return _BASELINE_WORDS.get(squashed(text).strip("0123456789"))


def _ask_or_note(
    kind: Kind, table: Table, block: Block, header: str, free: list[str] | None, wide: bool, outcome: Outcome
) -> set[str]:
    """Returns the columns that it offers. `free` is None if the user has left the column out."""
    index = table.headers.index(header)
    row = next((row for row, cells in block.rows if cells[index] != ""), None)
    if row is None:
        return set()
    unused = Unused(_("The column “%s” is left out.") % header, column=header, sheet=block.sheet)
    texts = [as_text(cell) for cell in dict.fromkeys(cells[index] for _row, cells in block.rows) if cell != ""]
    meant = _columns_meant(kind, header, free, texts) if free is not None else []
    options = [(name, name) for name in meant]
    figure = next(filter(_FIGURE.match, texts), "") if "point" in kind.by_name else ""
    if squashed(header) in _RUNNING_NUMBERS and all(map(str.isdecimal, texts)):
        figure = ""
    if figure and wide:
        options.append((POINT_PREFIX + label_of(header), _("Readings at point %s") % label_of(header)))
    like_readings = is_named_point(header) or _READING.search(header) or any(map(_FRACTION.fullmatch, texts))
    more_readings = figure and like_readings and not is_no_reading(header)
    bad_news = next(filter(is_bad_news, texts), "")
    if bad_news:
        options.append(("note", "note"))
    if free is not None and header in block.unnamed:
        message = _("“%s” stands under no header. Has a separator inside a cell shifted the row?") % texts[0]
    elif free is not None and kind.name == "bearings" and not options and _LIMIT.search(header):
        message = _("A file of bearings sets no wear limits. Import “%s” as a file of limits afterwards.") % header
    elif free is not None and (options or more_readings or "void" in squashed(header)):
        message = _("What does the column “%s” hold?") % header
    else:
        if unused not in outcome.unused:
            outcome.leave_unused(unused)
        return set()
    example = bad_news or figure or texts[0]
    row = next(row for row, cells in block.rows if as_text(cells[index]) == example)
    options.append(("", _("Leave it out")))
    is_about_cells = bool(bad_news) or header in block.unnamed
    outcome.ask(Question(column_key(header), message, options, example, row, header, is_about_cells=is_about_cells))
    return {*meant, *(("point", "value_mm") if figure and wide else ())}


def _columns_meant(kind: Kind, header: str, free: list[str], texts: list[str]) -> list[str]:
    bare = squashed(split_header(header)[0])
    spellings = {spelling: name for spelling, name in _spellings(kind.name).items() if name in free}
    meant = [spellings[close] for close in get_close_matches(bare, spellings, cutoff=0.75)]
    meant += [name for name in free if any(hint in bare for hint in _HINTS.get(name, "").split())]
    meant += [name for spelling, name in spellings.items() if kind.by_name[name].required and spelling in bare]
    meant += [name for name, words in _CELL_HINTS.items() if name in free and any(map(words.search, texts))]
    meant += ["hours"] * (kind.name == "meter-readings" and "hours" in free and bool(_READING.search(header)))
    meant += ["date"] * ("date" in free and looks_like_date(texts[0]))
    meant += ["passed"] * ("passed" in free and any(map(is_bad_news, texts)))
    meant += ["baseline"] * ("baseline" in free and any(map(baseline_word, texts)))
    return list(dict.fromkeys(meant))
