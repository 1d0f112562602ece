"""What the user chooses for an import, and what comes of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError

MAX_PROBLEMS = 200
PREVIEW_ROWS = 20


@dataclass(frozen=True)
class Choices:
    """How to read a file. An option left empty is taken from the file itself, as far as the file settles it."""

    # Header as in the file: a column's name, "point:LABEL" for readings at one point, or "" to leave it out.
    mapping: Mapping[str, str] = field(default_factory=dict)
    sheet: str = ""
    dates: str = ""  # dmy or mdy
    decimal: str = ""  # point or comma
    encoding: str = ""


@dataclass(frozen=True)
class Question:
    choice: str  # the field of Choices that answers it; for "mapping", the key is `column`
    message: str
    options: list[tuple[str, str]]  # value and label
    example: str = ""
    row: int | None = None
    column: str = ""


@dataclass(frozen=True)
class Problem:
    row: int | None  # as a spreadsheet numbers it; None if it is about the whole file
    column: str  # the header as in the file, or empty
    message: str


@dataclass(frozen=True)
class PreviewRow:
    row: int
    cells: list[str]  # under `Outcome.headers`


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
    notes: list[str] = field(default_factory=list)  # such as new sites, and columns that were left out
    stored: bool = False

    @property
    def ok(self) -> bool:
        return not self.questions and not self.problem_count

    def header_of(self, name: str) -> str:
        return next((header for header, mapped in self.mapping.items() if mapped == name), "")

    def refuse(self, row: int | None, name: str, message: str) -> None:
        """`name` is that of the kind's column, or empty."""
        self.problem_count += 1
        if len(self.problems) < MAX_PROBLEMS:
            self.problems.append(Problem(row, name and (self.header_of(name) or name), message))

    def refused(self, row: int | None, refusal: ValidationError, **renamed: str) -> None:
        """An operation's refusal. `renamed` gives the columns whose names are not those of its fields."""
        for name, messages in refusal.message_dict.items():
            self.refuse(row, renamed.get(name, name), " ".join(messages))
