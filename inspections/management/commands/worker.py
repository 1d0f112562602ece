import os
from argparse import ArgumentParser
from typing import Any

from slewlog.lanes import Lane
from slewlog.management.base import ProductCommand
from slewlog.startup import require_redis, start


class Command(ProductCommand):
    help = "Do the background work of one queue. Needs REDIS_URL, and `beat` running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--queue", choices=[lane.value for lane in Lane], default=Lane.ALERTS.value)

    def handle(self, *args: Any, **options: Any) -> None:
        require_redis()
        start()
        os.environ["CELERY_SKIP_CHECKS"] = "true"  # they load every page, and a worker serves none
        from inspections.background.tasks import app

        self.stdout.write(f"Working on the queue {options['queue']}")
        self.stdout.flush()
        # One sweep at a time, in this process. To do more at once, start more workers.
        worker = app.Worker(
            queues=[options["queue"]],
            pool="solo",
            concurrency=1,
            quiet=True,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        )
        worker.start()
        raise SystemExit(worker.exitcode)
