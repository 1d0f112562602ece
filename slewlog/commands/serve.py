"""Migrate, then serve the product."""

from argparse import ArgumentParser, Namespace

from django.conf import settings

from slewlog.commands import server
from slewlog.commands.start import start


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default=server.LOOPBACK, help="the address to listen on (default: this machine only)")
    parser.add_argument("--port", type=server.port_number, default=8000)


def run(options: Namespace) -> None:
    listener = server.listen(options.host, options.port)
    start()
    from fleet.operations.first_admin import setup_path

    greeting = [f"Its data is in {settings.DATA_DIR}"]
    if path := setup_path():
        greeting.append(f"Create the first admin with this one-time link: {settings.SLEWLOG_URL}{path}")
    server.serve(listener, greeting)
