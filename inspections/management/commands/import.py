import gc
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from django.core.management import CommandError

from inspections.imports import flags
from inspections.imports.outcome import FILE_OPTIONS, Choices, Outcome, Problem, Question, UnitRead
from inspections.management.file_kinds import KIND_NAMES
from slewlog.management.base import ProductCommand
from slewlog.startup import start

# Each of these flags may be repeated.
_ANSWERS = {
    "column": (flags.column_answer, "HEADER=NAME", "what a column holds; HEADER= leaves it out"),
    "value": (flags.value_answer, "COLUMN:TEXT=MEANING", "what a cell's text means"),
    "set": (flags.given_answer, "[SHEET!]COLUMN=VALUE", "one site, machine, position, method or unit for all rows"),
    "leave-out": (flags.row_answer, "[SHEET!]ROW", "a row, or a form's column, that is not to be imported"),
    "answer": (flags.any_answer, "KEY=ANSWER", "the answer to any other question, as the question gives it"),
}


class Command(ProductCommand):
    help = "Import a spreadsheet or CSV file, whole or not at all."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=KIND_NAMES)
        parser.add_argument("file")
        parser.add_argument("--dry-run", action="store_true", help="show what the file would do, and store nothing")
        parser.add_argument("--dates", choices=["dmy", "mdy"], default="", help="how to read 03/04/2025")
        parser.add_argument("--decimal", choices=["point", "comma"], default="", help="the file's decimal mark")
        parser.add_argument("--encoding", default="", help="such as cp1250")
        parser.add_argument("--sheet", default="", metavar="NAME")
        for name, (read, form, help) in _ANSWERS.items():
            parser.add_argument(f"--{name}", action="append", default=[], type=read, metavar=form, help=help)
        parser.add_argument(
            "--corrections",
            choices=["correct", "keep"],
            default="",
            help="for rows with other values than the stored record of their time: void that record, or keep it",
        )
        parser.add_argument("--no-memory", action="store_true", help="use no remembered mapping, and remember none")

    def handle(self, *args: Any, **options: Any) -> None:
        start()
        from inspections.imports.command_line import command_line_user
        from inspections.imports.memory import Memory
        from inspections.imports.run import run_import

        gc.set_threshold(100_000)  # the rows live until the end, so looking them over often only costs time
        answers = {name: options[name] for name in (*FILE_OPTIONS, "corrections") if options[name]}
        answers |= dict(answer for name in _ANSWERS for answer in options[name.replace("-", "_")])
        user = command_line_user()
        outcome = run_import(
            user,
            options["kind"],
            options["file"],
            choices=Choices.from_keys(answers),
            dry_run=options["dry_run"],
            progress=_Progress(),
            memory=None if options["no_memory"] else Memory(user),
        )
        for line in _report(outcome):
            self.stdout.write(_printable(line))
        if not outcome.ok:
            raise CommandError(_refusal(outcome))
        counts = f"{outcome.added}, already there: {outcome.already_there} (rows read: {outcome.rows})."
        if outcome.corrected:
            counts += f" Corrections among them: {outcome.corrected}."
        self.stdout.write(f"Dry run, nothing stored. Would add: {counts}" if options["dry_run"] else f"Added: {counts}")


class _Progress:
    """Prints a line after each tenth of a large file."""

    tenth = 0

    def __call__(self, done: int, total: int) -> None:
        if total >= 2000 and done * 10 // total > self.tenth:
            self.tenth = done * 10 // total
            print(f"{self.tenth * 10} % of {total} rows", file=sys.stderr, flush=True)


def _report(outcome: Outcome) -> Iterator[str]:
    """What the preview page shows."""
    from inspections.condition.labels import STATUSES

    yield from (f"Remembered: {flags.flag_for(key, answer)}" for key, answer in outcome.remembered.items())
    for offer in outcome.corrections:
        yield f"{offer.place}: {offer.about}. Stored {offer.stored}. In the file {offer.written}."
    yield from _and_more(outcome.correction_count - len(outcome.corrections))
    if not outcome.ok:
        return
    yield from (f"Unit: {_place(read)}{read.unit} ({read.reason})" for read in outcome.units_in_brief())
    yield from outcome.notes
    yield from (f"Not used: {unused.message}" for unused in outcome.unused)
    yield from _and_more(outcome.unused_count - len(outcome.unused))
    for effect in outcome.effects:
        change = f"{STATUSES.get(effect.before, 'New')} -> {STATUSES[effect.after]}"
        yield f"{effect.bearing}: {change}{effect.wear and ', ' + effect.wear}. {effect.cause}".strip()
    yield from _and_more(outcome.effect_count - len(outcome.effects))


def _and_more(count: int) -> list[str]:
    return [f"And {count} more."] if count else []


def _refusal(outcome: Outcome) -> str:
    """Print the problems if there are several, and return the line that the command fails with."""
    lines = [
        *map(_question_line, outcome.questions),
        *(_place(problem) + problem.message for problem in outcome.problems),
    ]
    lines = [_printable(line) for line in lines]
    total = outcome.problem_count + len(outcome.questions)
    if total == 1:
        return f"{lines[0]} Nothing was imported."
    print(*lines, sep="\n")
    return f"{lines[0]} Nothing was imported: this is the first of {total} problems."


def _question_line(question: Question) -> str:
    example = f" It reads “{question.example}”." if question.example not in question.message else ""
    return f"{_place(question)}{question.message}{example} Pass {flags.ways_to_answer(question)}."


def _place(about: Problem | Question | UnitRead) -> str:
    row = getattr(about, "row", None)
    place = ", ".join(filter(None, [about.sheet and f"sheet {about.sheet}", row and f"row {row}", about.column]))
    return f"{place}: " if place else ""


def _printable(text: str) -> str:
    """Replace control characters, so that a file's text cannot steer the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)
