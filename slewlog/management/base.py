from argparse import ArgumentParser

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import connection


class ProductCommand(BaseCommand):
    """A management command that `slewlog` offers to users.

    `slewlog` loads it before Django is set up, so that `--help` is quick and needs no data folder. Its `handle`
    therefore calls `slewlog.startup.start()` first, and imports models only after that.
    """

    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        """Add the command's flags, if it has any. The parser is that of `slewlog` or of manage.py."""

    def require_unread_settings(self) -> None:
        """Refuse to run under manage.py, which reads the settings before a command can choose its port or folder."""
        if settings.configured:
            name = self.__module__.rpartition(".")[2]
            raise CommandError(f"run this as `slewlog {name}`: it must start before the settings are read.")


def nothing_found() -> str:
    """For a command that succeeded on no data, as it does under cron without the server's settings."""
    place = "The PostgreSQL database" if connection.vendor == "postgresql" else f"The folder {settings.DATA_DIR}"
    return f"{place} holds no machines. If it should, give this command the server's SLEWLOG_DATA_DIR and DATABASE_URL."
