"""The web server behind `serve` and `demo`."""

import argparse
import gc
import os
import signal
import socket
import sys
from collections.abc import Iterable
from functools import partial
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import reverse
from waitress.server import create_server

from inspections.management.fair_shares import FairShares
from inspections.management.processes import keep_running
from slewlog.datadir import data_dir
from slewlog.pdf import render_in_own_process

LOOPBACK = "127.0.0.1"
MAX_REQUEST_BYTES = 60 * 1024 * 1024


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("give a number up to 65535")
    return int(text)


def listen(host: str, port: int) -> socket.socket:
    """Take the port before the settings are read: with no SLEWLOG_URL, it gives the address for links."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise CommandError(f"cannot listen on {host}:{port}: {error.strerror}. Try another --port.") from None
    if not os.environ.get("SLEWLOG_URL"):
        if host in ("0.0.0.0", "::"):
            host = LOOPBACK
            os.environ.setdefault("SLEWLOG_HOSTS", "*")
        name = f"[{host}]" if ":" in host else host
        data_dir().mkdir(mode=0o700, parents=True, exist_ok=True)
        (data_dir() / "address").write_text(f"http://{name}:{listener.getsockname()[1]}")
    return listener


def serve(listener: socket.socket, greeting: Iterable[str], processes: int = 1) -> None:
    run = partial(_run, get_wsgi_application(), listener, FairShares(processes) if processes > 1 else None)
    reverse("home")  # loads every route now, not in the first request
    connections.close_all()
    gc.collect()
    gc.freeze()  # what is loaded stays for good, so the collector need not walk it again
    gc.set_threshold(10_000, 3, 3)  # most of a request's objects are gone before the collector looks
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    print(f"Slewlog is at {settings.SLEWLOG_URL}/", *greeting, sep="\n", flush=True)
    if processes > 1:
        keep_running(run, processes)
    else:
        run(0)


def _run(application: Any, listener: socket.socket, shares: FairShares | None, number: int) -> None:
    from inspections.management.thread_pools import ThreadPools  # it reads the settings

    pools: Any = ThreadPools()
    server = create_server(
        application,
        sockets=[listener],
        _dispatcher=pools,
        # Behind a TLS proxy this is told by SLEWLOG_URL, so no forwarded header has to be trusted.
        url_scheme="https" if settings.HTTPS else "http",
        max_request_body_size=MAX_REQUEST_BYTES,
        connection_limit=500,
        asyncore_use_poll=True,
        ident="Slewlog",
    )
    if shares:
        shares.take_part(server, number)
    render_in_own_process()
    if not settings.REDIS_URL:
        from inspections.background.threads import start_threads

        start_threads()  # in each process, because sweeps claim their work and so may run side by side
    server.run()
