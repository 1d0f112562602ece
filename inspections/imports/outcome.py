"""What the user chooses for an import, and what comes of it.

Every question has a key, and `Choices.answered` files an answer under it. So the page and the command line can
put any question to the user without knowing what it is about.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from django.core.exceptions import ValidationError

MAX_PROBLEMS = 200
PREVIEW_ROWS = 20
WHOLE_FILE = ""  # in place of a sheet's name; a CSV file has no other
FILE_OPTIONS = ("sheet", "dates", "decimal", "encoding")  # each is its own key
GIVEN_COLUMNS = ("site", "machine", "position", "method", "unit")  # the page offers one value for each of these
LEAVE_OUT = "leave-out"  # the answer to a `row_key` that drops the row


def column_key(header: str) -> str:
    """What does this column hold? The answer goes to `Choices.mapping`."""
    return f"column:{header}"


def value_key(name: str, text: str) -> str:
    """What does this text mean in our column `name`? The answer goes to `Choices.values`."""
    return f"value:{name}:{text}"


def given_key(name: str, sheet: str = WHOLE_FILE) -> str:
    """Which one value has our column `name` in this sheet or file? The answer goes to `Choices.given`."""
    return f"given:{name}:{sheet}"


def row_key(row: int, sheet: str = WHOLE_FILE) -> str:
    """What about this row? LEAVE_OUT goes to `Choices.left_out`, and any other answer to `Choices.answers`."""
    return f"row:{row}:{sheet}"


def form_key(column: str, sheet: str = WHOLE_FILE) -> str:
    """What about this column of a form with dates across? The answer goes to `Choices.answers`."""
    return f"form:{column}:{sheet}"


@dataclass(frozen=True)
class Choices:
    """How to read a file. An option left empty is taken from the file itself, as far as the file settles it."""

    # Header as in the file: a column's name, "point:LABEL" for readings at one point, or "" to leave it out.
    mapping: Mapping[str, str] = field(default_factory=dict)
    sheet: str = ""
    dates: str = ""  # dmy or mdy
    decimal: str = ""  # point or comma
    encoding: str = ""
    # By sheet or WHOLE_FILE, then by our column: the text that stands for a cell in each row.
    given: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # By our column, then by a cell's text: the text to read in its place, such as Kippspiel: tilting_clearance.
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # By sheet, the rows as a spreadsheet numbers them. Those under WHOLE_FILE are left out of every sheet.
    left_out: Mapping[str, Collection[int]] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)  # to all other questions, by key

    def given_for(self, sheet: str = WHOLE_FILE) -> dict[str, str]:
        return {**self.given.get(WHOLE_FILE, {}), **self.given.get(sheet, {})}

    def rows_left_out(self, sheet: str = WHOLE_FILE) -> set[int]:
        return {*self.left_out.get(WHOLE_FILE, ()), *self.left_out.get(sheet, ())}

    def answered(self, key: str, answer: str) -> "Choices":
        """These choices with one more answer."""
        changed: dict[str, Any]
        match key.split(":", 2):
            case [option] if option in FILE_OPTIONS:
                changed = {option: answer}
            case ["column", *header] if header:
                changed = {"mapping": {**self.mapping, ":".join(header): answer}}
            case ["value", name, text]:
                changed = {"values": {**self.values, name: {**self.values.get(name, {}), text: answer}}}
            case ["given", name, sheet]:
                changed = {"given": {**self.given, sheet: {**self.given.get(sheet, {}), name: answer}}}
            case ["row", row, sheet] if answer == LEAVE_OUT and row.isdecimal():
                changed = {"left_out": {**self.left_out, sheet: sorted({*self.left_out.get(sheet, ()), int(row)})}}
            case _:
                changed = {"answers": {**self.answers, key: answer}}
        return replace(self, **changed)

    def by_key(self) -> dict[str, str]:
        """Every answer under its question's key, which `Choices.from_keys` reads back."""
        return {
            **{option: getattr(self, option) for option in FILE_OPTIONS if getattr(self, option)},
            **{column_key(header): name for header, name in self.mapping.items()},
            **{value_key(name, text): meant for name, texts in self.values.items() for text, meant in texts.items()},
            **{given_key(name, sheet): text for sheet, texts in self.given.items() for name, text in texts.items()},
            **self.answers,
            **{row_key(row, sheet): LEAVE_OUT for sheet, rows in self.left_out.items() for row in rows},
        }

    @classmethod
    def from_keys(cls, answers: Mapping[str, str]) -> "Choices":
        choices = cls()
        for key, answer in answers.items():
            choices = choices.answered(key, answer)
        return choices


@dataclass(frozen=True)
class Question:
    """Something that the file cannot settle. Nothing is stored while one is open."""

    # One of FILE_OPTIONS, a key from the functions above, or any other short text without "=", such as "fill-down".
    key: str
    message: str
    options: list[tuple[str, str]]  # value and label; with none, the user types the answer
    example: str = ""
    row: int | None = None
    column: str = ""  # the header as in the file
    sheet: str = WHOLE_FILE
    is_about_cells: bool = False  # rather than the layout, so that an earlier file's answer does not settle it

    @property
    def choice(self) -> str:
        """The field of `Choices` that the answer goes to."""
        fields = {"column": "mapping", "value": "values", "given": "given", "row": "left_out"}
        return self.key if self.key in FILE_OPTIONS else fields.get(self.key.partition(":")[0], "answers")


@dataclass(frozen=True)
class Problem:
    row: int | None  # as a spreadsheet numbers it; None if it is about the whole file
    column: str  # the header as in the file, or empty
    message: str
    sheet: str = WHOLE_FILE


@dataclass(frozen=True)
class PreviewRow:
    row: int
    cells: list[str]  # under `Outcome.headers`
    sheet: str = WHOLE_FILE
    form_column: str = ""  # where the record is a column of a form


@dataclass(frozen=True)
class UnitRead:
    """The unit in which lengths were read, and what said so."""

    unit: str  # such as mm, in or 1/100 mm
    reason: str  # such as "the header says so" or "the file names no unit"
    column: str = ""  # the header as in the file, or empty for all lengths
    sheet: str = WHOLE_FILE


@dataclass(frozen=True)
class Unused:
    """Filled cells that the import does not use: a sheet, a column, a row or one cell."""

    message: str  # a whole sentence that names the place
    row: int | None = None
    column: str = ""
    sheet: str = WHOLE_FILE


@dataclass(frozen=True)
class Correction:
    """A row with other values for a time that has a record already."""

    row: int | None  # None if the record is not one whole row of the file
    place: str  # in words
    about: str  # the bearing or machine, and the time
    stored: str
    written: str
    sheet: str = WHOLE_FILE


@dataclass(frozen=True)
class Effect:
    """What the import would do to one bearing's condition."""

    bearing: str
    before: str  # empty for a new bearing
    after: str
    wear: str  # such as "2.8 of 2.6 mm", or empty
    cause: str  # the worst one afterwards


@dataclass
class Outcome:
    headers: list[str] = field(default_factory=list)  # each one different
    mapping: dict[str, str] = field(default_factory=dict)  # of every header, as in Choices
    sheets: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # at most MAX_PROBLEMS
    problem_count: int = 0
    preview: list[PreviewRow] = field(default_factory=list)
    rows: int = 0
    # These count records, and a measurement can take several rows. In a dry run, they say what would happen.
    added: int = 0
    already_there: int = 0
    notes: list[str] = field(default_factory=list)  # such as new sites
    stored: bool = False
    units: list[UnitRead] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)  # at most MAX_PROBLEMS
    unused_count: int = 0
    corrections: list[Correction] = field(default_factory=list)  # those on offer; at most MAX_PROBLEMS
    correction_count: int = 0
    corrected: int = 0  # how many of the added records replace a stored one
    effects: list[Effect] = field(default_factory=list)  # of a dry run, worst first; a long list is cut short
    effect_count: int = 0
    remembered: dict[str, str] = field(default_factory=dict)  # the answers taken from an earlier file, by key
    settled: list[Question] = field(default_factory=list)  # the questions that those answered

    @property
    def ok(self) -> bool:
        return not self.questions and not self.problem_count

    def header_of(self, name: str) -> str:
        return next((header for header, mapped in self.mapping.items() if mapped == name), "")

    def ask(self, question: Question) -> None:
        """Each key is asked once. Questions past MAX_PROBLEMS wait until the first ones are answered."""
        if len(self.questions) < MAX_PROBLEMS and all(asked.key != question.key for asked in self.questions):
            self.questions.append(question)

    def read_in(self, unit: UnitRead) -> None:
        if unit not in self.units:
            self.units.append(unit)

    def units_in_brief(self) -> list[UnitRead]:
        """One entry for each sheet, unit and reason, or a single one if the whole file agrees."""
        if len({(read.unit, read.reason) for read in self.units}) == 1:
            return [UnitRead(self.units[0].unit, self.units[0].reason)]
        columns: dict[UnitRead, list[str]] = {}
        for read in self.units:
            columns.setdefault(replace(read, column=""), []).append(read.column)
        return [replace(read, column=", ".join(filter(None, names))) for read, names in columns.items()]

    def leave_unused(self, unused: Unused) -> None:
        self.unused_count += 1
        if len(self.unused) < MAX_PROBLEMS:
            self.unused.append(unused)

    def refuse(self, row: int | None, name: str, message: str, sheet: str = WHOLE_FILE) -> None:
        """`name` is that of the kind's column, or empty."""
        self.problem_count += 1
        if len(self.problems) < MAX_PROBLEMS:
            self.problems.append(Problem(row, name and (self.header_of(name) or name), message, sheet))

    def refused(self, row: int | None, refusal: ValidationError, **renamed: str) -> None:
        """An operation's refusal. `renamed` gives the columns whose names are not those of its fields."""
        for name, messages in refusal.message_dict.items():
            self.refuse(row, renamed.get(name, name), " ".join(messages))
