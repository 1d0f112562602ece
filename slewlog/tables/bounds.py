"""How large a table file may be, and how reading one fails."""

from decimal import Decimal

from django.utils.translation import gettext as _

MAX_BYTES = 50 * 1024**2
MAX_UNPACKED_BYTES = 400 * 1024**2
MAX_ROWS = 500_000
MAX_LINES = 1_048_576  # empty ones included
MAX_COLUMNS = 200
MAX_CELLS = 12_000_000
MAX_CELL_LENGTH = 10_000
HEAD_ROWS = 50  # the header is among these

Cell = str | Decimal  # only a workbook's own numbers are not text
Row = tuple[int, tuple[Cell, ...]]  # with its number, as a spreadsheet shows it


class RowAt(int):
    """A row's number, where that alone does not say which cells are meant."""

    sheet: str
    column: str  # of a form whose records run down the page

    @classmethod
    def of(cls, number: int, *, sheet: str = "", column: str = "") -> "RowAt":
        row = cls(number)
        row.sheet, row.column = sheet, column or getattr(number, "column", "")
        return row

    def __reduce__(self) -> tuple[type, tuple[int]]:
        return int, (int(self),)


class Unreadable(Exception):
    def __init__(self, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.row = row


class Undecided(Exception):
    """The file can be read in several ways, and `choice` names the option that says which."""

    def __init__(
        self, choice: str, message: str, options: list[tuple[str, str]], example: str = "", row: int | None = None
    ) -> None:
        super().__init__(message)
        self.choice, self.options, self.example, self.row = choice, options, example, row


def too_many_rows() -> Unreadable:
    return Unreadable(_("The file has more than %s rows. Split it.") % f"{MAX_ROWS:,}")


def check_extent(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise Unreadable(_("This row goes beyond column %s. Delete what is not in the table.") % MAX_COLUMNS, rows)
    if rows > MAX_LINES:
        raise too_many_rows()
    if rows * columns > MAX_CELLS:
        message = _("The table spans more than %s cells. Split it, or delete stray cells far from it.")
        raise Unreadable(message % f"{MAX_CELLS:,}", rows)
