"""The Celery app. Its messages only say "sweep now": the work itself is in the database, so none is precious."""

import ssl

from celery import Celery
from django.conf import settings

from slewlog.lanes import Lane

SWEEP = "slewlog.sweep"
REDIS_TIMEOUT_SECONDS = 5

app = Celery("slewlog")
app.conf.update(
    broker_url=settings.REDIS_URL,
    # Left alone, Celery accepts any certificate.
    broker_use_ssl=settings.REDIS_URL.lower().startswith("rediss:")
    and {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True},
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={
        "socket_timeout": REDIS_TIMEOUT_SECONDS,
        "socket_connect_timeout": REDIS_TIMEOUT_SECONDS,
        "socket_keepalive": True,
        "global_keyprefix": "slewlog:",
    },
    task_default_queue=Lane.ALERTS.value,
    task_ignore_result=True,
    worker_prefetch_multiplier=1,
    worker_hijack_root_logger=False,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_enable_remote_control=False,
    beat_schedule={
        lane.value: {
            "task": SWEEP,
            "schedule": settings.SLEWLOG_SWEEP_SECONDS,
            "args": [lane.value],
            # A worker that comes back drops the ticks it missed.
            "options": {"queue": lane.value, "expires": 2 * settings.SLEWLOG_SWEEP_SECONDS},
        }
        for lane in Lane
    },
)


def request_sweep(lane: Lane) -> None:
    """Blocks while Redis hangs, and raises when it is down."""
    with app.connection_for_write(transport_options={"max_retries": 0}) as redis:
        app.send_task(
            SWEEP,
            args=[lane.value],
            queue=lane.value,
            expires=2 * settings.SLEWLOG_SWEEP_SECONDS,
            connection=redis,
            retry=False,
            ignore_result=True,
        )
