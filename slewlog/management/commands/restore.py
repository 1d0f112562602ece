import logging
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

import django
from django.core.management import CommandError

from slewlog.management.base import ProductCommand
from slewlog.startup import one_at_a_time, upgrade


class Command(ProductCommand):
    help = "Restore a backup, whole or not at all, on either kind of database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--overwrite", action="store_true", help="replace the data here, after backing it up")

    def handle(self, *args: Any, **options: Any) -> None:
        if not options["file"].exists() or options["file"].is_dir():
            raise CommandError(f"there is no file {options['file']}.")
        django.setup()
        from slewlog.backup.restore import restore

        logging.getLogger("psycopg").setLevel(logging.ERROR)  # it warns of a refused row, which we report ourselves
        with one_at_a_time():
            manifest, earlier = restore(options["file"], overwrite=options["overwrite"], upgrade=upgrade)
        if earlier:
            self.stdout.write(f"The data that was here is in the backup {earlier}")
        self.stdout.write(f"Restored {manifest}. Everybody must log in again. Check the records with `verify`.")
