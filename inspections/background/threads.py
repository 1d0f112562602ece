"""The scheduler of an installation with no Redis: a thread for each lane, inside the web server."""

import logging
import threading
import time

from django.conf import settings
from django.db import close_old_connections

from inspections.background.sweep import sweep
from inspections.background.wake import wanted
from slewlog.lanes import Lane
from slewlog.write_queue import taking_turns

logger = logging.getLogger(__name__)
REST_SECONDS = 0.5  # so that a burst of wake-ups leaves the database to the requests
SWEEP_PATIENCE_SECONDS = 60  # nobody is waiting, and giving up would fail a job


def start_threads() -> None:
    """They end with the process. Mail that one had claimed is sent again when its lease runs out."""
    for lane in Lane:
        threading.Thread(target=_keep_sweeping, args=[lane], name=f"sweep-{lane}", daemon=True).start()


def _keep_sweeping(lane: Lane) -> None:
    while True:
        wanted[lane].clear()
        try:
            close_old_connections()
            with taking_turns(SWEEP_PATIENCE_SECONDS):
                sweep(lane)
        except Exception:
            logger.exception("A sweep failed; the next one tries again.")
        time.sleep(REST_SECONDS)
        wanted[lane].wait(settings.SLEWLOG_SWEEP_SECONDS - REST_SECONDS)
