import gc
import sys
from argparse import ArgumentParser, ArgumentTypeError
from typing import TYPE_CHECKING, Any

from django.core.management import CommandError

from inspections.management.file_kinds import KIND_NAMES
from slewlog.management.base import ProductCommand
from slewlog.startup import start

if TYPE_CHECKING:
    from inspections.imports.outcome import Outcome, Problem, Question


class Command(ProductCommand):
    help = "Import a CSV or XLSX file, whole or not at all."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=KIND_NAMES)
        parser.add_argument("file")
        parser.add_argument("--dry-run", action="store_true", help="check the file and store nothing")
        parser.add_argument("--dates", choices=["dmy", "mdy"], default="", help="how to read 03/04/2025")
        parser.add_argument("--decimal", choices=["point", "comma"], default="", help="the file's decimal mark")
        parser.add_argument("--encoding", default="", help="such as cp1250")
        parser.add_argument("--sheet", default="", metavar="NAME")
        parser.add_argument(
            "--column",
            action="append",
            default=[],
            type=_pair,
            metavar="HEADER=NAME",
            help="what a column holds; HEADER= leaves it out; may be repeated",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        start()
        from inspections.imports.command_line import command_line_user
        from inspections.imports.run import Choices, run_import

        gc.set_threshold(100_000)  # the rows live until the end, so looking them over often only costs time
        choices = Choices(
            dict(options["column"]), options["sheet"], options["dates"], options["decimal"], options["encoding"]
        )
        outcome = run_import(
            command_line_user(),
            options["kind"],
            options["file"],
            choices=choices,
            dry_run=options["dry_run"],
            progress=_Progress(),
        )
        if not outcome.ok:
            raise CommandError(_refusal(outcome))
        for note in outcome.notes:
            self.stdout.write(_printable(note))
        counts = f"{outcome.added}, already there: {outcome.already_there} (rows read: {outcome.rows})."
        self.stdout.write(f"Dry run, nothing stored. Would add: {counts}" if options["dry_run"] else f"Added: {counts}")


def _pair(text: str) -> tuple[str, str]:
    header, equals, name = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError("write it as HEADER=NAME")
    return header, name


class _Progress:
    """Prints a line after each tenth of a large file."""

    tenth = 0

    def __call__(self, done: int, total: int) -> None:
        if total >= 2000 and done * 10 // total > self.tenth:
            self.tenth = done * 10 // total
            print(f"{self.tenth * 10} % of {total} rows", file=sys.stderr, flush=True)


def _refusal(outcome: "Outcome") -> str:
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


def _question_line(question: "Question") -> str:
    values = [value for value, _label in question.options]
    if question.choice == "mapping":
        ways = [f'--column "{question.column}={value}"' for value in values]
        return f"{_place(question)}{question.message} Pass {' or '.join(ways)} (which leaves it out)."
    example = f" It reads “{question.example}”." if question.choice == "encoding" else ""
    return f"{_place(question)}{question.message}{example} Pass --{question.choice} {'|'.join(values)}."


def _place(about: "Problem | Question") -> str:
    place = ", ".join(filter(None, [f"row {about.row}" if about.row else "", about.column]))
    return f"{place}: " if place else ""


def _printable(text: str) -> str:
    """Replace control characters, so that a file's text cannot steer the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)
