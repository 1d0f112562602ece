from argparse import ArgumentParser
from pathlib import Path
from typing import Any

import django
from django.core.management import CommandError

from slewlog.management.base import ProductCommand, nothing_found
from slewlog.startup import start


class Command(ProductCommand):
    help = "Write the database and the uploads to one file. The server may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="such as slewlog.tar.gz")

    def handle(self, *args: Any, **options: Any) -> None:
        django.setup()
        from slewlog.backup.database import snapshot
        from slewlog.backup.save import save
        from slewlog.backup.schema import applied_migrations

        # A database in use is not migrated: this may be the backup before an upgrade.
        if not applied_migrations():
            start()
        saved = save(options["file"].resolve(), snapshot())
        self.stdout.write(f"Backed up {saved.manifest}, and {saved.files} files, to {options['file']}")
        machines = saved.manifest.tables.get("fleet.machine")
        if not (machines and machines.rows):
            self.stdout.write(nothing_found())
        if saved.missing:
            raise CommandError(
                f"the backup lacks files that are missing from the uploads: {len(saved.missing)}, "
                f"such as {saved.missing[0]}. Is SLEWLOG_DATA_DIR the server's?"
            )
