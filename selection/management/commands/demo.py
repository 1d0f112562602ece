import os
from argparse import ArgumentParser
from datetime import UTC, datetime
from typing import Any

from django.db import transaction

from inspections.management import server
from slewlog.datadir import data_dir
from slewlog.management.base import ProductCommand
from slewlog.startup import start


class Command(ProductCommand):
    help = "Serve a synthetic fleet from a data folder of its own."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=server.port_number, default=8000)

    def handle(self, *args: Any, **options: Any) -> None:
        self.require_unread_settings()
        # A folder a day keeps the history running up to today without deleting what anyone recorded.
        os.environ["SLEWLOG_DATA_DIR"] = str(data_dir() / "demo" / datetime.now(UTC).date().isoformat())
        os.environ["SLEWLOG_DEMO"] = "true"
        for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "SLEWLOG_URL", "SLEWLOG_SECRET_KEY"):
            os.environ.pop(name, None)
        listener = server.listen(server.LOOPBACK, options["port"])
        start()
        from fleet.models import Role, User
        from inspections.demo.build import PASSWORD, build_demo
        from selection.demo.build import add_selection

        with transaction.atomic():
            if not User.objects.exists():
                self.stdout.write("Building the synthetic fleet ...")
                self.stdout.flush()
                build_demo()
                add_selection()
        server.serve(listener, [f"  log in as {role:<10}  password {PASSWORD}" for role in Role.values])
