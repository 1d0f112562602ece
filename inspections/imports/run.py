"""An import from start to end. The file goes in whole or not at all."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from os import PathLike
from pathlib import Path

from django.db import transaction

from fleet.models import Role, User
from fleet.operations.access import require
from fleet.operations.locks import batch
from inspections.imports.bearings import BearingImporter
from inspections.imports.findings import FindingImporter
from inspections.imports.importer import Advance, Importer
from inspections.imports.kinds import KINDS, Kind
from inspections.imports.layouts import lay_out, name_places, open_table
from inspections.imports.limits import LimitImporter
from inspections.imports.measurements import MeasurementImporter
from inspections.imports.memory import Memory
from inspections.imports.meter_readings import MeterReadingImporter
from inspections.imports.outcome import PREVIEW_ROWS, Choices, Outcome, PreviewRow, Problem, Question
from inspections.imports.procedures import with_quantities
from inspections.imports.rehearsal import rehearse
from inspections.imports.services import ServiceImporter
from inspections.imports.summary import at_limit, send_summary
from inspections.imports.values import CellReader, Values
from slewlog.tables.bounds import Undecided, Unreadable
from slewlog.tables.cells import as_text
from slewlog.units import IMPERIAL

__all__ = ["Choices", "Outcome", "PreviewRow", "Problem", "Question", "run_import"]

Progress = Callable[[int, int], None]
_IMPORTERS: dict[str, type[Importer]] = {
    "bearings": BearingImporter,
    "limits": LimitImporter,
    "meter-readings": MeterReadingImporter,
    "measurements": MeasurementImporter,
    "services": ServiceImporter,
    "findings": FindingImporter,
}


class _Undo(Exception):
    pass


class _Gauge:
    """Spreads the steps over the number of rows, and reports each whole percent once."""

    def __init__(self, outcome: Outcome, progress: Progress | None) -> None:
        self.outcome, self.progress, self.percent = outcome, progress, -1

    def step(self, start: int, end: int) -> Advance:
        def advance(share: float) -> None:
            percent = min(int(start + (end - start) * share), 100)
            if self.progress and percent > self.percent:
                self.percent = percent
                self.progress(self.outcome.rows * percent // 100, self.outcome.rows)

        return advance


def run_import(
    user: User,
    kind: str | Kind,
    path: str | PathLike,
    *,
    choices: Choices = Choices(),  # noqa: B008 (frozen)
    dry_run: bool = False,
    progress: Progress | None = None,
    memory: Memory | None = None,
    name: str = "",
) -> Outcome:
    """Stores nothing unless the outcome is `ok`. `progress(done, total)` is also called inside the transaction.

    With a `memory`, mappings come from the last file like this one, and are kept for the next. `name` is what the
    user calls the file, if the path does not say.
    """
    require(user, Role.PLANNER)
    kind, outcome = KINDS[kind] if isinstance(kind, str) else kind, Outcome()
    gauge, name = _Gauge(outcome, progress), name or Path(path).name
    importer = _read(user, kind, path, name, choices, outcome, gauge.step(0, 25))
    while memory and (recalled := memory.recall(kind, choices, outcome)):
        choices = Choices.from_keys(choices.by_key() | recalled)
        settled = [*outcome.settled, *(question for question in outcome.questions if question.key in recalled)]
        outcome = gauge.outcome = Outcome(remembered=outcome.remembered | recalled, settled=settled)
        importer = _read(user, kind, path, name, choices, outcome, gauge.step(0, 25))
    if importer:
        importer.plan(gauge.step(25, 45))
        importer.offer_corrections(choices)
        if importer.checks_by_storing or outcome.ok:
            if dry_run:
                rehearse(importer, gauge.step(45, 99))
            else:
                _store(user, kind, importer, gauge.step(45, 90))
    if memory and outcome.stored:
        memory.keep(kind, choices, outcome)
    name_places(outcome)
    outcome.problems.sort(key=lambda problem: problem.row or 0)
    if outcome.ok:
        gauge.step(100, 100)(1)
    return outcome


def _read(
    user: User, kind: Kind, path: str | PathLike, name: str, choices: Choices, outcome: Outcome, advance: Advance
) -> Importer | None:
    try:
        table = open_table(kind, path, choices)
    except Unreadable as refusal:
        outcome.refuse(refusal.row, "", str(refusal))
        return None
    except Undecided as doubt:
        outcome.questions.append(Question(doubt.choice, str(doubt), doubt.options, doubt.example, doubt.row))
        return None
    outcome.headers, outcome.sheets, outcome.rows = table.headers, table.sheets, len(table.rows)
    outcome.preview = [PreviewRow(row, list(map(as_text, cells))) for row, cells in table.rows[:PREVIEW_ROWS]]
    kind = with_quantities(kind, user)
    layouts = lay_out(user, kind, table, choices, outcome)
    if not outcome.ok:
        return None
    reader = CellReader(kind, table, layouts, choices, outcome, imperial=user.units == IMPERIAL)

    def rows() -> Iterator[tuple[int, Values]]:
        for done, row in enumerate(reader.rows(name)):
            if done % 100 == 0:
                advance(done / outcome.rows)
            yield row
        table.rows.clear()

    importer = _IMPORTERS[kind.name](user, outcome)
    importer.read(rows())
    importer.ask_about_doubts(choices)
    # Rows that wait for an answer are missing, and the others might seem wrong without them.
    return None if outcome.questions else importer


def _store(user: User, kind: Kind, importer: Importer, advance: Advance) -> None:
    outcome = importer.outcome
    try:
        with suppress(_Undo), transaction.atomic():
            with batch():
                importer.store(advance)
                if not outcome.ok:
                    raise _Undo
                were_at_limit = at_limit(importer.touched)
            if outcome.added:
                send_summary(user, kind, outcome.added, importer.touched, were_at_limit, outcome.corrected)
            outcome.stored = True
    finally:
        user.forget_sites()  # a site that was created may have been undone
