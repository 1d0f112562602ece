from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from inspections.management import server
from inspections.management.processes import process_count
from slewlog.management.base import ProductCommand
from slewlog.startup import start


class Command(ProductCommand):
    help = "Migrate, then serve the product."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--host", default=server.LOOPBACK, help="the address to listen on (default: this machine only)"
        )
        parser.add_argument("--port", type=server.port_number, default=8000)
        parser.add_argument(
            "--processes", type=process_count, default=1, metavar="N", help="web processes to run (default: 1)"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        self.require_unread_settings()
        listener = server.listen(options["host"], options["port"])
        start()
        from fleet.operations.first_admin import setup_path

        greeting = [f"Its data is in {settings.DATA_DIR}"]
        if path := setup_path():
            greeting.append(f"Create the first admin with this one-time link: {settings.SLEWLOG_URL}{path}")
        server.serve(listener, greeting, options["processes"])
