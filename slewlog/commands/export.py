"""Write all bearings, or all records of one kind, to standard output as CSV that `import` reads back."""

import sys
from argparse import ArgumentParser, Namespace

from slewlog.commands.start import start
from slewlog.tables.writing import write_csv

# Those of inspections.imports.kinds, which cannot be loaded before Django is set up.
KINDS = ("bearings", "limits", "meter-readings", "measurements", "services")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("kind", choices=KINDS)


def run(options: Namespace) -> None:
    start()
    from fleet.models import Site
    from inspections.exports.records import headers_of, rows_of

    # UTF-8 and untranslated line ends, whatever the terminal's settings.
    with open(sys.stdout.fileno(), "w", encoding="utf-8", newline="", closefd=False) as output:
        write_csv(output, headers_of(options.kind), rows_of(options.kind, Site.objects.all()))
