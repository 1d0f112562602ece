"""Finds the tables on a sheet: each with its titles, a header of up to three rows, and dates that may run across."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import zip_longest

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from slewlog.tables import bounds
from slewlog.tables.bounds import Cell, Row, RowAt, Unreadable
from slewlog.tables.cells import as_text, is_unit, looks_like_number, split_header, unit_signs
from slewlog.tables.dates import looks_like_date

Known = Callable[[str], bool]
ENOUGH_KNOWN = 3
_DATE_LABEL = re.compile(r"(?!.*(next|due|install))(.*\bdat|day|measured|fecha|дата|日期)", re.IGNORECASE)
_POINT_LABEL = re.compile(r"(measuring )?points?|messpunkte?", re.IGNORECASE)
_FRACTION = re.compile(r"\d*[.,]\d+")


@dataclass
class Block:
    """One header and the rows under it."""

    sheet: str
    start: int  # the header's row
    titles: list[Row]
    headers: list[str]  # each one different
    rows: list[Row]
    unnamed: set[str] = field(default_factory=set)
    above: dict[str, str] = field(default_factory=dict)  # by header: the heading of its group of columns
    for_all_dates: list[str] = field(default_factory=list)  # the headers that stood beside a column for each date


def filled(cells: tuple[Cell, ...]) -> list[str]:
    """The different texts of a row. A merged cell counts once."""
    return list(dict.fromkeys(as_text(cell) for cell in cells if cell != ""))


def rank(row: Row, known: Known) -> tuple[int, int]:
    names = filled(row[1][: bounds.MAX_COLUMNS])
    return sum(len(name) < 100 and known(name) for name in names), len(names)


def blocks_of(sheet: str, rows: list[Row], known: Known, left_out: Collection[int] = ()) -> list[Block]:
    if (dated := _row_of_dates(rows, known)) is not None:
        return [_turned(sheet, rows, dated, known, left_out)]
    first = _first_header(rows[: bounds.HEAD_ROWS], known)
    starts = [first, *(at for at in range(first + 1, len(rows)) if _heads_again(rows[at], rows[first], known))]
    blocks: list[Block] = []
    titles, taken = rows[:first], 0
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        if start < taken:
            continue  # the lower row of a header
        block, taken = _headed(sheet, titles, rows, start, known)
        if end < taken:
            end = next((at for at in starts if at >= taken), len(rows))
        last = end
        while end < len(rows) and last > taken and _is_title(rows[last - 1], known):
            last -= 1
        block.rows, titles = rows[taken:last], rows[last:end]
        if blocks and not block.titles and (block.headers, block.above) == (blocks[-1].headers, blocks[-1].above):
            blocks[-1].rows += block.rows  # printed sheets repeat the header
        else:
            blocks.append(block)
    return [_squared(block) for block in blocks]


def _is_labelled(row: Row, known: Known) -> bool:
    """Whether it reads like `Site | North Quay | Machine | Crane 1`."""
    texts = filled(row[1])
    return len(texts) % 2 == 0 and all(known(text) != bool(at % 2) for at, text in enumerate(texts))


def _is_title(row: Row, known: Known) -> bool:
    texts = filled(row[1])
    wordy = len(texts) <= 2 and not any(looks_like_number(text) or looks_like_date(text) for text in texts)
    return wordy or _is_labelled(row, known)


def _is_header(row: Row, known: Known) -> bool:
    return rank(row, known)[0] >= ENOUGH_KNOWN and not _is_labelled(row, known)


def _first_header(head: list[Row], known: Known) -> int:
    for at, row in enumerate(head):
        if _is_header(row, known):
            upper = at and rank(head[at - 1], known)[0] and _is_lower_header(head[at - 1][1], row[1], known)
            return at - 1 if upper and not _is_labelled(head[at - 1], known) else at
    best = max(head, key=lambda row: rank(row, known)[0])
    if rank(best, known)[0] >= ENOUGH_KNOWN and len(filled(best[1])) >= max(len(filled(row[1])) for row in head):
        return head.index(best)
    # In another language the header is still the first row that is about as full as the fullest.
    plain = [row for row in head if not _is_labelled(row, known)] or head
    fullest = max(len(filled(row[1])) for row in plain)
    return head.index(next(row for row in plain if len(filled(row[1])) > fullest / 2))


def _heads_again(row: Row, first: Row, known: Known) -> bool:
    if row[1] == first[1]:
        return True
    if sum([known(cell) for cell in row[1] if type(cell) is str]) < ENOUGH_KNOWN:
        return False
    words = [text for text in filled(row[1]) if not looks_like_number(text)]
    return _is_header(row, known) and 2 * rank(row, known)[0] >= len(words) and not any(map(looks_like_date, words))


def _is_unit_cell(text: str) -> bool:
    bracketed = text[0] + text[-1] in ("()", "[]")
    return is_unit(text) or (not looks_like_number(text) and (bracketed or bool(unit_signs(text))))


def _is_lower_header(upper: tuple[Cell, ...], lower: tuple[Cell, ...], known: Known) -> bool:
    """Whether `lower` holds only units, or the names of the columns within the groups of `upper`."""
    tops = [*map(as_text, upper), *[""] * (len(lower) + 1)]
    grouped = units = 0
    for at, text in enumerate(map(as_text, lower)):
        if text in ("", "-", "–", tops[at]):
            continue
        if _is_unit_cell(text) or (tops[at] and known(f"{tops[at]} {text}") and not looks_like_number(text)):
            units += 1
        elif looks_like_date(text) or _FRACTION.fullmatch(text):
            return False
        elif not tops[at] or tops[at + 1] in ("", tops[at]) or (at and tops[at - 1] == tops[at]):
            grouped += 1
        else:
            return False
    return grouped > 1 or (units > 0 and not grouped)


def _headed(sheet: str, titles: list[Row], rows: list[Row], start: int, known: Known) -> tuple[Block, int]:
    """Returns a block without rows, and the index of its first one. Its groups are keyed by column until squared."""
    names, groups = [as_text(cell) for cell in rows[start][1]], {}
    if titles and titles[-1][0] == rows[start][0] - 1:
        over = [as_text(cell) for cell in titles[-1][1]]
        if not any(over[: 1 + next(at for at, name in enumerate(names) if name)]):
            groups = {str(at): text for at, text in enumerate(over) if text}
    taken = start + 1
    while taken < min(start + 3, len(rows)) and _is_lower_header(tuple(names), rows[taken][1], known):
        group, joined = "", []
        for at, (top, text) in enumerate(zip_longest(names, map(as_text, rows[taken][1]), fillvalue="")):
            group = top or group
            if text in ("", "-", "–", top):
                joined.append(top)
            elif _is_unit_cell(text) and not (known(text) and not is_unit(text)):
                joined.append(f"{top} ({text.strip('()[]')})" if top else "")
            elif top and known(f"{top} {text}") and not known(text) and not looks_like_number(text):
                joined.append(f"{top} {text}")
            else:
                joined.append(text)
                groups[str(at)] = f"{groups.get(str(at), '')} {group}".strip()
        names, taken = joined, taken + 1
    return Block(sheet, rows[start][0], titles, names, [], above=groups), taken


def _squared(block: Block) -> Block:
    """Drops empty columns and the doubles that merged cells leave, and makes each row as long as the headers."""
    rows, groups = block.rows, block.above
    width = max([len(block.headers), *(len(cells) for _number, cells in rows)])
    names = block.headers + [""] * (width - len(block.headers))
    blanks: tuple[Cell, ...] = ("",) * width
    for index, (number, cells) in enumerate(rows):
        if len(cells) < width:
            rows[index] = number, cells + blanks[len(cells) :]

    def is_used(at: int) -> bool:
        if at and names[at] and names[at] == names[at - 1]:
            return any(cells[at] not in ("", cells[at - 1]) for _number, cells in rows)
        return bool(names[at]) or any(cells[at] != "" for _number, cells in rows)

    used = list(filter(is_used, range(width)))
    if len(used) < width:
        for index, (number, cells) in enumerate(rows):
            rows[index] = number, tuple(cells[at] for at in used)
    block.headers, block.above = [], {}
    for at in used:
        name = names[at] or _("Column %s") % (at + 1)
        while name in block.headers:
            name += f" #{at + 1}"
        block.headers.append(name)
        if not names[at]:
            block.unnamed.add(name)
        if str(at) in groups:
            block.above[name] = groups[str(at)]
    return _unpivoted(block)


def _unpivoted(block: Block) -> Block:
    """A table with a column for each date becomes one with a row for each value."""
    named = {at: split_header(re.sub(r" #\d+$", "", name)) for at, name in enumerate(block.headers)}
    dates = {at: (day, unit) for at, (day, unit) in named.items() if looks_like_date(day)}
    others = [at for at in range(len(block.headers)) if at not in dates]
    if not dates or any(looks_like_date(as_text(cell)) for _number, cells in block.rows[:5] for cell in cells):
        return block
    groups = {at: block.above.get(block.headers[at], "") for at in dates}
    rows: list[Row] = []
    for number, cells in block.rows:
        lead = tuple(cells[at] for at in others)
        values = [(*lead, *when, cells[at], groups[at]) for at, when in dates.items() if cells[at] != ""]
        rows += [(number, row) for row in values or [(*lead, "", "", "", "")]]
        if len(rows) > bounds.MAX_ROWS:
            raise bounds.too_many_rows()
    names = ["" if block.headers[at] in block.unnamed else block.headers[at] for at in others]
    names += ["Date", "Unit" if any(unit for _day, unit in dates.values()) else "", "Value", ""]
    shared = [block.headers[at] for at in others] if len(dates) > 1 else []
    return _squared(Block(block.sheet, block.start, block.titles, names, rows, for_all_dates=shared))


def _row_of_dates(rows: list[Row], known: Known) -> int | None:
    """Finds the dates of a form that has its labels down the side and a column for each measurement."""
    head, found = rows[: bounds.HEAD_ROWS], []
    if not known("Date") or len(rows) > bounds.MAX_COLUMNS:
        return None
    side = min(next(at for at, cell in enumerate(cells) if cell != "") for _number, cells in head)
    for at, (_number, cells) in enumerate(head):
        texts = [as_text(cell) for cell in cells[side:]] or [""]
        values = [text for text in texts[1:] if text and text != texts[0]]
        if _is_header(head[at], known) or looks_like_date(texts[0]) or (texts[0] and rank(head[at], known) == (2, 2)):
            return None
        if values and looks_like_date(values[0]) and 2 * sum(map(looks_like_date, values)) > len(values):
            found.append((not _DATE_LABEL.match(texts[0]), -len(values), at))
    # Rows of an ordinary table can look the same, but the first column then has a header and the second only dates.
    return min(found)[2] if found and (not min(found)[0] or min(found)[1] < -1) else None


def _turned(sheet: str, rows: list[Row], dated: int, known: Known, left_out: Collection[int]) -> Block:
    if rows[dated][0] in left_out:
        message = _("This row holds the form's dates, so it cannot be left out. Leave out a date's column instead.")
        raise Unreadable(message, rows[dated][0])
    side = min(next(at for at, cell in enumerate(cells) if cell != "") for _number, cells in rows)

    def is_line(row: Row) -> bool:
        label, *values = [*map(as_text, row[1][side:]), ""]
        if row[0] in left_out:
            return False
        if row[0] >= rows[dated][0]:
            return bool(set(values) - {"", label})
        return not label or (len(filled(row[1])) > 2 and not _is_labelled(row, known))

    lines = [row for row in rows if is_line(row)]
    titles = [row for row in rows if not is_line(row)]
    labels = [as_text(cells[side]) for _number, cells in lines]
    if not _DATE_LABEL.match(corner := labels[lines.index(rows[dated])]):
        labels[lines.index(rows[dated])] = "Date"
        titles += [(rows[dated][0], (corner,))] if corner and not _POINT_LABEL.fullmatch(corner) else []
    columns = list(zip_longest(*(cells for _number, cells in lines), fillvalue=""))
    turned: list[Row] = [(rows[dated][0], tuple(labels))]
    for at, cells in enumerate(columns):
        if at > side and any(cell != "" for cell in cells):
            turned.append((RowAt.of(rows[dated][0], sheet=sheet, column=xl_col_to_name(at)), cells))
    block, taken = _headed(sheet, [], turned, 0, known)
    block.titles, block.rows = titles, turned[taken:]
    return _squared(block)
