"""Ask the workers for a sweep at every tick. Needs REDIS_URL."""

import os
from argparse import ArgumentParser, Namespace

from django.conf import settings

from slewlog.commands.start import require_redis


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none."""


def run(options: Namespace) -> None:
    require_redis()
    os.environ["CELERY_SKIP_CHECKS"] = "true"  # they load every page, and beat serves none
    from slewlog.celery import app

    print(f"Asking for a sweep every {settings.SLEWLOG_SWEEP_SECONDS} s", flush=True)
    # This scheduler keeps no file: what is due is in the database.
    app.Beat(scheduler="celery.beat:Scheduler", quiet=True).run()
