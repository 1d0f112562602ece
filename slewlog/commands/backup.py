"""Write the database and the uploads to one file. The server may keep running."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import django
from django.core.management import CommandError

from slewlog.commands.start import start


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="such as slewlog.tar.gz")


def run(options: Namespace) -> None:
    django.setup()
    from slewlog.backup.database import snapshot
    from slewlog.backup.save import save
    from slewlog.backup.schema import applied_migrations

    # A database in use is not migrated: this may be the backup before an upgrade.
    if not applied_migrations():
        start()
    saved = save(options.file.resolve(), snapshot())
    print(f"Backed up {saved.manifest}, and {saved.files} files, to {options.file}")
    if saved.missing:
        raise CommandError(
            f"the backup lacks files that are missing from the uploads: {len(saved.missing)}, "
            f"such as {saved.missing[0]}. Is SLEWLOG_DATA_DIR the server's?"
        )
