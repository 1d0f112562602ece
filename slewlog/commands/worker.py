"""Do the background work of one queue. Needs REDIS_URL, and `beat` running."""

import os
from argparse import ArgumentParser, Namespace

from slewlog.commands.start import require_redis, start
from slewlog.lanes import Lane


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--queue", choices=[lane.value for lane in Lane], default=Lane.ALERTS.value)


def run(options: Namespace) -> None:
    require_redis()
    start()
    os.environ["CELERY_SKIP_CHECKS"] = "true"  # they load every page, and a worker serves none
    from inspections.background.tasks import app

    print(f"Working on the queue {options.queue}", flush=True)
    # One sweep at a time, in this process. To do more at once, start more workers.
    worker = app.Worker(
        queues=[options.queue],
        pool="solo",
        concurrency=1,
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    raise SystemExit(worker.exitcode)
