import sys
from argparse import ArgumentParser
from typing import Any

from inspections.management.file_kinds import KIND_NAMES
from slewlog.management.base import ProductCommand
from slewlog.startup import start
from slewlog.tables.writing import write_csv


class Command(ProductCommand):
    help = "Write all bearings, or all records of one kind, to standard output as CSV that `import` reads back."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=KIND_NAMES)

    def handle(self, *args: Any, **options: Any) -> None:
        start()
        from fleet.models import Site
        from inspections.exports.records import headers_of, rows_of

        # UTF-8 and untranslated line ends, whatever the terminal's settings.
        with open(sys.stdout.fileno(), "w", encoding="utf-8", newline="", closefd=False) as output:
            write_csv(output, headers_of(options["kind"]), rows_of(options["kind"], Site.objects.all()))
