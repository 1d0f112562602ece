"""Restore a backup, whole or not at all, on either kind of database."""

import logging
from argparse import ArgumentParser, Namespace
from pathlib import Path

import django
from django.core.management import CommandError

from slewlog.commands.start import one_at_a_time, upgrade


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path)
    parser.add_argument("--overwrite", action="store_true", help="replace the data here, after backing it up")


def run(options: Namespace) -> None:
    if not options.file.exists() or options.file.is_dir():
        raise CommandError(f"there is no file {options.file}.")
    django.setup()
    from slewlog.backup.restore import restore

    logging.getLogger("psycopg").setLevel(logging.ERROR)  # it warns of a refused row, which we report ourselves
    with one_at_a_time():
        manifest, earlier = restore(options.file, overwrite=options.overwrite, upgrade=upgrade)
    if earlier:
        print(f"The data that was here is in the backup {earlier}")
    print(f"Restored {manifest}. Everybody must log in again. Check the records with `verify`.")
