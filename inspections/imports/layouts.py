"""What a table leaves unsaid in its rows: values in titles or written once, and the lines that are no records."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from os import PathLike
from typing import Any

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from fleet.catalogue.wear_limits import AXIAL, TILTING
from fleet.models import Bearing, User
from inspections.imports.kinds import POINT_PREFIX, Kind
from inspections.imports.matching import column_named, match_columns
from inspections.imports.out_of_sight import HIDDEN, tell_what_is_out_of_sight
from inspections.imports.outcome import LEAVE_OUT, Choices, Outcome, Question, Unused, form_key, given_key, row_key
from inspections.imports.points import is_named_point, is_no_reading
from slewlog.tables.blocks import Block, filled
from slewlog.tables.bounds import Cell, Row
from slewlog.tables.cells import as_text, folded, looks_like_number, unit_signs
from slewlog.tables.dates import looks_like_date
from slewlog.tables.reading import Table, read_table

FILL_DOWN = "fill-down"  # the key of a question
_NAMES = {"site": "machine__site__name", "machine": "machine__tag", "position": "position"}
_ASKED_FOR = (*_NAMES, "method", "task")
_NEVER_IN_TITLES = ("point", "value_mm", "note")
_OF_ONE_DAY = ("hours", "baseline", "new_meter", "time")  # a title gives these only if it also gives the date
_DITTO = ("", '"', "〃", "''", "”", "ditto")
_SIGNATURE = re.compile(r"\b(sign\w*|checked|approved|inspect\w*|prepared|geprüft|unterschrift|page)\b", re.IGNORECASE)
_METHOD_WORDS = {TILTING: re.compile(r"\b(tilt|kipp)", re.I), AXIAL: re.compile(r"\b(axial|absenk)", re.I)}
_SAYS_DONE = re.compile(r"(done|completed?|performed|carried out|valid|erledigt|gültig) ?\??", re.IGNORECASE)
_NOT_DONE = re.compile(
    r"not (done|completed|performed|carried out)\b|nicht erledigt"
    r"|(planned|scheduled|pending|cancell?ed|postponed|skipped|to do|geplant)\.?$",
    re.IGNORECASE,
)
_NO = re.compile(rf"(no?|false|0|nein)$|{_NOT_DONE.pattern}", re.IGNORECASE)
_MOST_OPTIONS = 30


@dataclass
class Layout:
    """A block, ready to be read."""

    block: Block
    shares_sheet: bool
    columns: dict[int, str]  # our names, by place in the row
    constants: dict[str, str] = field(default_factory=dict)  # by our name: what an empty or missing cell stands for
    remarks: list[str] = field(default_factory=list)  # its titles, and the rows that are left out

    def key(self, name: str) -> str:
        """The key of the question for one value. Tables that share a sheet may each have their own."""
        if self.shares_sheet and name != "site":
            return f"table:{name}:{self.block.start}:{self.block.sheet}"
        return given_key(name, self.block.sheet)

    @cached_property
    def methods_named(self) -> list[set[str]]:
        """The methods that its titles name, and those that each group of columns names."""
        texts = [" ".join([self.block.sheet, *self.remarks]), *set(self.block.above.values())]
        named = [{method for method, words in _METHOD_WORDS.items() if words.search(text)} for text in texts]
        return list(filter(None, named))

    def given(self, name: str, choices: Choices) -> str:
        answer = choices.answers.get(self.key(name), "")
        if name == "machine" and self.shares_sheet and self.block.titles and name not in self.columns.values():
            return answer  # one machine for them all would go against their titles
        return answer or choices.given_for(self.block.sheet).get(name, "")


def open_table(kind: Kind, path: str | PathLike, choices: Choices) -> Table:
    """Raises Unreadable or Undecided."""

    def known(header: str) -> bool:
        is_point = "point" in kind.by_name and is_named_point(header)
        return bool(choices.mapping.get(header) or is_point or column_named(kind, header))

    hidden = choices.answers.get(HIDDEN) != LEAVE_OUT
    return read_table(
        path, known, sheet=choices.sheet, encoding=choices.encoding, hidden=hidden, left_out=choices.rows_left_out
    )


def lay_out(user: User, kind: Kind, table: Table, choices: Choices, outcome: Outcome) -> list[Layout]:
    """Every filled cell ends in a layout's rows, among the outcome's unused cells, or in a question."""
    tell_what_is_out_of_sight(table, choices, outcome)
    offered = match_columns(kind, table, choices, outcome)
    for sheet, given in choices.given.items():
        if sheet and sheet not in table.sheets:
            outcome.refuse(None, "", _("The file has no sheet “%s”.") % sheet)
        for name in sorted(given.keys() - kind.by_name.keys()):
            outcome.refuse(None, "", _("“%s” is not a column of this kind of file.") % name)
    _tell_of_idle_answers(table, choices, outcome)
    sections = [(whole, block) for whole in table.blocks for block in _sections(user, kind, whole, choices, outcome)]
    on_sheet = Counter(block.sheet for _whole, block in sections)
    layouts: list[Layout] = []
    for whole, block in sections:
        layout = Layout(block, on_sheet[block.sheet] > 1, _columns_of(block, outcome))
        _read_titles(kind, layout, choices, outcome)
        for name, text in layout.constants.items():
            if name != "unit" and (own := layout.given(name, choices)) and folded(own) != folded(text):
                message = _("Your value “%(given)s” is not used, because the title gives “%(text)s”.")
                outcome.leave_unused(Unused(message % {"given": own, "text": text}, sheet=block.sheet))
        if block is not whole:
            layout.constants = {n: text for n, text in layouts[-1].constants.items() if n != "hours"} | layout.constants
        if layouts and layouts[-1].block.sheet == block.sheet and "site" not in layout.columns.values():
            layout.constants = {n: text for n, text in layouts[-1].constants.items() if n == "site"} | layout.constants
        for name in kind.by_name.keys() - {"unit", *layout.constants}:
            if text := layout.given(name, choices):
                layout.constants[name] = text
        if _has_its_columns(user, kind, layout, offered, outcome):
            block.rows[:] = _records(kind, layout, choices, outcome)
            _settle_whose_date(layout, choices, outcome)
            if "task" in kind.by_name or "point" in kind.by_name:
                _settle_work_not_done(layout, choices, outcome)
        layouts.append(layout)
    return layouts


def _columns_of(block: Block, outcome: Outcome) -> dict[int, str]:
    return {at: name for at, (own, name) in enumerate(outcome.mapping.items()) if name and own in block.headers}


def _sections(user: User, kind: Kind, block: Block, choices: Choices, outcome: Outcome) -> list[Block]:
    """Cuts a table at lines such as `Machine: Crane 2`, which give the rows below what no column does."""
    lacking = {*_ASKED_FOR, "unit"} & kind.by_name.keys() - set(_columns_of(block, outcome).values())
    if lacking <= {"unit"}:
        return [block]
    named = {folded(str(label)): name for name in lacking for label in kind.by_name[name].choices.values()}
    for name in sorted(lacking & _NAMES.keys()):
        stored = Bearing.objects.for_user(user).order_by().values_list(_NAMES[name], flat=True).distinct()
        named |= {folded(text): name for text in stored if not looks_like_number(text)}
    sections, rows, left_out = [block], block.rows, choices.rows_left_out(block.sheet)
    block.rows = []
    for number, cells in rows:
        texts = filled(cells) if len(set(cells)) <= 3 and number not in left_out else []
        if len(texts) == 1 and folded(texts[0]) in named:
            texts = [named[folded(texts[0])], texts[0]]
        facts, is_whole = _facts(kind, tuple(texts))
        if is_whole and facts.keys() & lacking:
            sections.append(replace(block, start=number, titles=[(number, tuple(texts))], rows=[]))
        else:
            sections[-1].rows.append((number, cells))
    rows.clear()  # the table may hold the same list, which would keep the rows in memory
    return sections


def _settle_whose_date(layout: Layout, choices: Choices, outcome: Outcome) -> None:
    """One cell beside several dates cannot give the hours of them all, or make each of them the baseline."""
    block, places = layout.block, {name: at for at, name in layout.columns.items()}
    for name in _OF_ONE_DAY if block.for_all_dates and "date" in places else ():
        at, day_at = places.get(name, -1), places["date"]
        days = list(dict.fromkeys(as_text(cells[day_at]) for _row, cells in block.rows if cells[at] != ""))
        if name not in places or (header := outcome.headers[at]) not in block.for_all_dates or len(days) < 2:
            continue
        key = f"date-of:{name}:{block.start}:{block.sheet}"
        options = [*((day, _("Only %s") % day) for day in days), ("all", _("Every date")), (LEAVE_OUT, _("None"))]
        if (answer := choices.answers.get(key)) not in dict(options):
            message = _("“%s” has one cell for several dates. Which date is it about?") % header
            outcome.ask(Question(key, message, options, row=block.start, sheet=block.sheet))
        elif answer != "all":
            block.rows[:] = [
                (row, cells if as_text(cells[day_at]) == answer else (*cells[:at], "", *cells[at + 1 :]))
                for row, cells in block.rows
            ]
            if answer == LEAVE_OUT:
                outcome.leave_unused(Unused(_("The column “%s” is left out.") % header, None, header, block.sheet))


def _settle_work_not_done(layout: Layout, choices: Choices, outcome: Outcome) -> None:
    """Work that was only planned, or a measurement that was thrown out, must not count as evidence."""
    block = layout.block
    for at, header in enumerate(outcome.headers):
        if header not in block.headers or layout.columns.get(at, "note") not in ("note", "done_by"):
            continue
        denial = _NO if _SAYS_DONE.fullmatch(header) else _NOT_DONE
        denying = {cell for cell in {cells[at] for _row, cells in block.rows} if denial.match(as_text(cell))}
        kept = []
        for number, cells in block.rows if denying else ():
            key = f"not-done:{header}:{as_text(cells[at])}"
            answer = choices.answers.get(key) if cells[at] in denying else "read"
            if answer == LEAVE_OUT:
                _leave_out(layout, (number, cells), outcome)
                continue
            kept.append((number, cells))
            if answer != "read":
                message = _("Do the rows that say “%s” here record work that was done?") % _shown((cells[at],))
                options = [(LEAVE_OUT, _("No, leave these rows out")), ("read", _("Yes"))]
                outcome.ask(Question(key, message, options, row=number, column=header, sheet=block.sheet))
        if denying:
            block.rows[:] = kept


def _tell_of_idle_answers(table: Table, choices: Choices, outcome: Outcome) -> None:
    """A mistyped flag must not pass for one that has been obeyed."""
    for sheet, numbers in choices.left_out.items():
        blocks = [block for block in table.blocks if sheet in ("", block.sheet)]
        found = {number for block in blocks for number, _cells in (*block.titles, *block.rows)}
        for number in sorted(set(numbers) - found):
            outcome.notes.append(f"{sheet}: " * bool(sheet) + _("There is no row %s to leave out.") % number)
    for name in _ASKED_FOR:
        if (header := outcome.header_of(name)) and any(name in given for given in choices.given.values()):
            outcome.notes.append(_("Your one value for “%s” counts only where a row has none of its own.") % header)


def name_places(outcome: Outcome) -> None:
    """Adds the sheet, and a form's column, to whatever names only a row."""
    outcome.problems = [_in_column(_on_sheet(problem)) for problem in outcome.problems]
    outcome.questions = [_in_column(_on_sheet(question)) for question in outcome.questions]
    outcome.preview = [replace(_on_sheet(row), form_column=getattr(row.row, "column", "")) for row in outcome.preview]
    if len(outcome.sheets) > 1:
        outcome.unused = [
            replace(unused, message=f"{unused.sheet}: {unused.message}")
            if unused.sheet and f"“{unused.sheet}”" not in unused.message
            else unused
            for unused in outcome.unused
        ]


def _on_sheet(entry: Any) -> Any:
    return replace(entry, sheet=getattr(entry.row, "sheet", "") or entry.sheet)


def _in_column(entry: Any) -> Any:
    if not (column := getattr(entry.row, "column", "")):
        return entry
    message = _("In column %(column)s: %(message)s") % {"column": column, "message": entry.message}
    return replace(entry, row=None, message=message)


def _shown(cells: tuple[Cell, ...]) -> str:
    return Truncator(" | ".join(filled(cells))).chars(120)


def _leave_out(layout: Layout, row: Row, outcome: Outcome) -> None:
    column = getattr(row[0], "column", "")
    place = _("Column %s") % column if column else _("Row %s") % row[0]
    message = _("%(place)s is left out: “%(text)s”.") % {"place": place, "text": _shown(row[1])}
    outcome.leave_unused(Unused(message, row[0], sheet=layout.block.sheet))


def _facts(kind: Kind, cells: tuple[Cell, ...]) -> tuple[dict[str, str], bool]:
    """Reads `Site | North Quay` and `Site: North Quay`. Also says whether that was all of the row."""
    texts: list[str] = []
    for text in filled(cells):
        pairs = [part.partition(":") for part in re.split(r"[,;] (?=[^,;:]{1,30}:)", text)]
        labelled = all(colon and column_named(kind, label) for label, colon, _value in pairs)
        texts += [part.strip() for pair in pairs for part in pair[::2] if part.strip()] if labelled else [text]
    facts, rest = {}, iter(texts)
    for text in rest:
        if (name := column_named(kind, text)) and (value := next(rest, "")) and not column_named(kind, value):
            unit = re.search(r"[(\[](.+)[)\]]", text) if kind.by_name[name].type == "number" else None
            facts[name] = f"{value} {unit[1]}" if unit else value
    return facts, 2 * len(facts) == len(texts)


def _is_in_rows(layout: Layout, name: str, text: str) -> bool:
    at = next(at for at, mapped in layout.columns.items() if mapped == name)
    return any(folded(as_text(cells[at])) == folded(text) for _row, cells in layout.block.rows)


def _read_titles(kind: Kind, layout: Layout, choices: Choices, outcome: Outcome) -> None:
    sheet, has = layout.block.sheet, set(layout.columns.values())
    titles = [(row, *_facts(kind, row[1])) for row in layout.block.titles]
    is_one_day = "date" not in has and any("date" in facts for _row, facts, _whole in titles)
    barred = {*has, *_NEVER_IN_TITLES, *(() if is_one_day else _OF_ONE_DAY)}
    for (number, cells), facts, whole in titles:
        texts = filled(cells)
        layout.remarks.append(", ".join(texts))
        if number in choices.rows_left_out(sheet):
            _leave_out(layout, (number, cells), outcome)
            continue
        used = {name: text for name, text in facts.items() if name not in barred}
        agrees = all(layout.constants.setdefault(name, text) == text for name, text in used.items())
        figures = sum(looks_like_number(text) or looks_like_date(text) for text in texts)
        is_record = not whole and (figures > 1 or (figures and len(texts) > 3))
        agrees &= all(_is_in_rows(layout, name, facts[name]) for name in facts.keys() & _NAMES.keys() & has)
        if is_record or not agrees or {"baseline", "hours", "value_mm"} & (facts.keys() - used.keys() - has):
            message = _("“%s” stands outside the table, and does not fit it.") % _shown(cells)
            options = [(LEAVE_OUT, _("Leave it out"))]
            outcome.ask(Question(row_key(number, sheet), message, options, _shown(cells), number, sheet=sheet))
        elif not whole or used != facts:
            message = _("Row %(row)s is taken for a title: “%(text)s”.") % {"row": number, "text": _shown(cells)}
            outcome.leave_unused(Unused(message, number, sheet=sheet))
    for heading in dict.fromkeys(layout.block.above.values()):
        if heading and not unit_signs(heading) and not any(heading in remark for remark in layout.remarks):
            outcome.leave_unused(Unused(_("“%s” is taken for a heading over columns.") % heading, sheet=sheet))
    if layout.constants:
        said = ", ".join(f"{name} “{Truncator(text).chars(60)}”" for name, text in layout.constants.items())
        outcome.notes.append(f"{sheet}: " * bool(sheet) + _("The title gives %s.") % said)


def _has_its_columns(user: User, kind: Kind, layout: Layout, offered: Collection[str], outcome: Outcome) -> bool:
    has, block = {*layout.columns.values(), *layout.constants}, layout.block
    if any(name.startswith(POINT_PREFIX) for name in has):
        has |= {"point", "value_mm"}
    lacks = [column.name for column in kind.columns if column.required and column.name not in has]
    missing = [name for name in lacks if name not in offered]
    if set(missing) - set(_ASKED_FOR):
        row = block.start if layout.shares_sheet else None
        outcome.refuse(row, "", _("These columns are missing: %s.") % ", ".join(missing), block.sheet)
        return False
    for name in missing if block.rows else ():
        options = [(code, str(label)) for code, label in kind.by_name[name].choices.items()]
        if name in _NAMES and kind.name != "bearings":
            names = Bearing.objects.for_user(user).order_by(_NAMES[name]).values_list(_NAMES[name], flat=True)
            words = folded(" ".join([block.sheet, *layout.remarks]))
            likely = sorted(names.distinct(), key=lambda text: -len(text) * (folded(text) in words))
            options = [(text, text) for text in likely] if len(likely) <= _MOST_OPTIONS else []
        message = _("The table has no column %(name)s. Which %(name)s are its rows about?") % {"name": name}
        row, example = block.start if layout.shares_sheet else None, " | ".join(layout.remarks)[:120]
        outcome.ask(Question(layout.key(name), message, options, example, row, sheet=block.sheet))
    return not any(question.choice == "mapping" for question in outcome.questions)


def _records(kind: Kind, layout: Layout, choices: Choices, outcome: Outcome) -> Iterator[Row]:
    """The block's rows, filled down and without the lines that are no records."""
    sheet, places = layout.block.sheet, {name: at for at, name in layout.columns.items()}
    required = [at for name, at in places.items() if name in kind.by_name and kind.by_name[name].required]
    once = [*_ASKED_FOR, "maker", *(["date"] if "point" in places else [])]
    carried = [places[name] for name in once if name in places and name not in layout.constants]
    left_out, is_day = choices.rows_left_out(sheet), cache(_is_day)
    day_at = places.get("date", places.get("installed_on") if kind.name == "bearings" else None)
    above: tuple[Cell, ...] = ()
    for number, cells in layout.block.rows:
        gaps = [at for at in required if cells[at] in _DITTO]
        dated = day_at is None or is_day(cells[day_at])
        column = getattr(number, "column", "")
        keys = [form_key(column, sheet), form_key(column)] if column else ()
        is_left_out = number in left_out or (bool(keys) and LEAVE_OUT in map(choices.answers.get, keys))
        if not is_left_out and dated and not gaps and (day_at is not None or len(set(cells)) > 2):
            above = cells
            yield number, cells
            continue
        key = keys[0] if keys else row_key(number, sheet)
        answer = LEAVE_OUT if is_left_out else choices.answers.get(key)
        is_stray = answer != "read" and _is_stray(cells, places, required, dated and day_at is not None)
        if answer == LEAVE_OUT or is_stray:
            layout.remarks.append(", ".join(filled(cells)))
            if answer == LEAVE_OUT or all(cells[at] == "" for at in layout.columns):
                _leave_out(layout, (number, cells), outcome)
            else:
                options = [(LEAVE_OUT, _("Leave it out")), ("read", _("Read it as a record"))]
                message = _("“%s” does not look like a record.") % _shown(cells)
                if "machine" in layout.constants and len(filled(cells)) == 1:
                    message += " " + _("If it heads another machine's rows, write it like “Machine: Crane 2”.")
                outcome.ask(Question(key, message, options, _shown(cells), number, sheet=sheet))
            above = ()  # the line may have named another machine
            continue
        if above and (empty := [at for at in gaps if at in carried and above[at] not in _DITTO]):
            if choices.answers.get(FILL_DOWN) == "yes":
                cells = tuple(above[at] if at in empty else cell for at, cell in enumerate(cells))
            elif choices.answers.get(FILL_DOWN) != "no":
                message = _("Some rows leave %s empty. Does the cell above count for them?")
                names = ", ".join(layout.columns[at] for at in empty)
                options = [("yes", _("Yes, fill down")), ("no", _("No"))]
                outcome.ask(Question(FILL_DOWN, message % names, options, _shown(cells), number, sheet=sheet))
        above = cells
        yield number, cells


def _is_day(cell: Cell) -> bool:
    text = as_text(cell)
    return looks_like_date(folded(text)) or bool(re.fullmatch(r"\d{5}([.,]\d+)?|\d{8}", text))


def _is_stray(cells: tuple[Cell, ...], places: dict[str, int], required: list[int], dated: bool) -> bool:
    """Whether a row with gaps or without a date is a total, a signature line or a remark."""
    if all(cells[at] == "" for at in places.values()):
        return True
    first, essentials = filled(cells)[0], {cells[at] for at in required} - {""}
    if len(essentials) <= 2 and (is_no_reading(first) or _SIGNATURE.search(first)):
        return True
    if "point" in places and "value_mm" in places and len({cells[places["point"]], cells[places["value_mm"]], ""}) == 3:
        return False
    if "date" in places:
        day = as_text(cells[places["date"]])
        return not dated and (is_no_reading(day) or (len(essentials) <= 2 and not re.search(r"\d.*\d.*\d", day)))
    return not dated and len(essentials) <= min(2, len(required) - 2)
