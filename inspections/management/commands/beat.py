import os
from typing import Any

from django.conf import settings

from slewlog.management.base import ProductCommand
from slewlog.startup import require_redis


class Command(ProductCommand):
    help = "Ask the workers for a sweep at every tick. Needs REDIS_URL."

    def handle(self, *args: Any, **options: Any) -> None:
        require_redis()
        os.environ["CELERY_SKIP_CHECKS"] = "true"  # they load every page, and beat serves none
        from slewlog.celery import app

        self.stdout.write(f"Asking for a sweep every {settings.SLEWLOG_SWEEP_SECONDS} s")
        self.stdout.flush()
        # This scheduler keeps no file: what is due is in the database.
        app.Beat(scheduler="celery.beat:Scheduler", quiet=True).run()
