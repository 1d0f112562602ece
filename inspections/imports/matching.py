"""Which of the file's columns is which of ours."""

import re
from difflib import get_close_matches
from functools import cache

from django.utils.translation import gettext as _

from inspections.imports.kinds import KINDS, POINT_PREFIX, Kind
from inspections.imports.outcome import Choices, Outcome, Question, column_key
from slewlog.tables.cells import as_text, split_header, squashed
from slewlog.tables.reading import Table

_ALIASES = {
    "site": "sitename",
    "machine": "machinetag machinename tag",
    "position": "bearingposition",
    "maker": "manufacturer",
    "installed_on": "installed installationdate dateinstalled installdate",
    "hours_at_installation": "installationhours hoursatinstall",
    "serial": "serialnumber serialno",
    "date": "datetime measuredat measuredon readat doneat doneon",
    "hours": "operatinghours meterhours hourmeter hrs",
    "point": "measuringpoint",
    "value_mm": "reading",
    "unit": "units uom",
    "note": "notes comment comments remark remarks",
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
    "unit": "unit",
}
_NAMED_POINT = re.compile(
    r"(?:(?:measuring )?point|pt|value(?:_mm)?|reading)(?:[\s_.:#-]+|(?=\d))(\S.*)", re.IGNORECASE
)
_BARE_POINT = re.compile(
    r"m?p[ _-]?\d\d?[a-z]?|\d{1,3} ?(°|deg|[a-z]|o'clock)?|[a-z]\d?|[ns][ew]"
    r"|north|east|south|west|front|rear|back|left|right|fore|aft|port|starboard",
    re.IGNORECASE,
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
    return "grease_cm3" if found == "grease" and unit else found


def match_columns(kind: Kind, table: Table, choices: Choices, outcome: Outcome) -> None:
    """Fills in the outcome's mapping, and asks about each column that might matter and is not understood."""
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
        header: chosen.get(header, column_named(kind, re.sub(r" #\d+$", "", header))) for header in table.headers
    }
    wide = "point" in kind.by_name and not {"point", "value_mm"} & set(mapping.values())
    for header in table.headers:
        if wide and not mapping[header] and header not in chosen:
            mapping[header] = _point_column(header)
    names = [name for name in mapping.values() if name]
    for name in dict.fromkeys(names):
        if len(rivals := [header for header in mapping if mapping[header] == name]) > 1:
            words = {"name": name, "headers": ", ".join(f"“{header}”" for header in rivals)}
            outcome.refuse(None, "", _("Several columns give %(name)s: %(headers)s. Keep one.") % words)

    has_points = any(name.startswith(POINT_PREFIX) for name in names)
    if has_points and {"point", "value_mm"} & set(names):
        outcome.refuse(None, "", _("Give either point and value_mm, or one column per point."))
    free = [name for name in kind.by_name if name not in names and not (has_points and name in ("point", "value_mm"))]
    suggested = set()
    for index, header in enumerate(table.headers):
        if not mapping[header] and header not in chosen:
            suggested |= _ask_or_note(kind, table, index, free, wide and has_points, outcome)
    if missing := [name for name in free if kind.by_name[name].required and name not in suggested]:
        outcome.refuse(None, "", _("These columns are missing: %s.") % ", ".join(missing))


def _point_column(header: str) -> str:
    name = split_header(header)[0]
    if named := _NAMED_POINT.fullmatch(name):
        return POINT_PREFIX + named[1]
    return POINT_PREFIX + name if _BARE_POINT.fullmatch(name) else ""


def _ask_or_note(kind: Kind, table: Table, index: int, free: list[str], wide: bool, outcome: Outcome) -> set[str]:
    """Returns the columns that it offers."""
    header = table.headers[index]
    row, example = next(((row, as_text(cells[index])) for row, cells in table.rows if cells[index] != ""), (None, ""))
    if row is None:
        return set()
    bare = squashed(split_header(header)[0])
    spellings = {spelling: name for spelling, name in _spellings(kind.name).items() if name in free}
    meant = [spellings[close] for close in get_close_matches(bare, spellings, cutoff=0.75)]
    meant += [name for name in free if any(hint in bare for hint in _HINTS.get(name, "").split())]
    meant += [name for spelling, name in spellings.items() if kind.by_name[name].required and spelling in bare]
    options = [(name, name) for name in dict.fromkeys(meant)]
    if wide and re.match(r"[.,]?\d", example):
        label = split_header(header)[0]
        options.append((POINT_PREFIX + label, _("Readings at point %s") % label))
    if header in table.unnamed:
        message = _("“%s” stands under no header. Has a separator inside a cell shifted the row?") % example
    elif options or "void" in bare:
        message = _("What does the column “%s” hold?") % header
    else:
        outcome.notes.append(_("The column “%s” is left out.") % header)
        return set()
    outcome.ask(Question(column_key(header), message, [*options, ("", _("Leave it out"))], example, row, header))
    return set(meant)
