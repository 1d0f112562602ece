"""PostgreSQL, Redis and an SMTP server, each started for the tests on a free loopback port."""

import asyncio
import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from email import message_from_bytes, policy
from pathlib import Path

import psycopg
import pytest
from aiosmtpd.controller import Controller

from tests.processes import free_port, wait_until

QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def program(name, package):
    found = shutil.which(name) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default=None)
    return Path(found) if found else pytest.skip(f"{package} is not installed")


def sql(url, statement, *values):
    with psycopg.connect(url, autocommit=True, connect_timeout=10) as database:
        cursor = database.execute(statement, values or None)
        return cursor.fetchall() if cursor.description else []


class Postgres:
    """`address` has no database name."""

    def __init__(self, folder, durable=False):
        initdb = program("initdb", "PostgreSQL").resolve()
        self.options = {"cwd": folder, **QUIET}
        if os.geteuid() == 0:  # it refuses to run as root
            self.options["user"] = "postgres"
            shutil.chown(folder, "postgres")
        creation = [initdb, "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]
        subprocess.run(creation, check=True, timeout=120, **self.options)
        port = str(free_port())
        self.command = [initdb.with_name("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", ""]
        self.command += [] if durable else ["-F"]
        self.address = f"postgres://postgres@127.0.0.1:{port}"

    def start(self):
        self.process = subprocess.Popen(self.command, **self.options)
        wait_until(self._answers, "PostgreSQL")

    def stop(self):
        """With no checkpoint, as in a crash."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait(60)

    @contextmanager
    def stopped(self):
        self.stop()
        try:
            yield
        finally:
            self.start()

    def _answers(self):
        with suppress(psycopg.OperationalError):
            return sql(f"{self.address}/postgres", "SELECT 1")


@contextmanager
def postgres_server(durable=False):
    with tempfile.TemporaryDirectory(prefix="slewlog-postgres-") as folder:
        server = Postgres(folder, durable)
        try:
            server.start()
            yield server
        finally:
            server.stop()


class Redis:
    def __init__(self, folder):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--dir", folder]
        self.command = [program("redis-server", "Redis"), *options]

    def start(self):
        self.process = subprocess.Popen(self.command, **QUIET)
        wait_until(self._listens, "Redis")

    def hang(self):
        self.process.send_signal(signal.SIGSTOP)

    def stop(self):
        self.process.kill()
        self.process.wait()

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class MailServer:
    """While `holding`, it keeps each sender waiting for the answer. A sender that hangs up has delivered nothing."""

    def __init__(self, **options):
        self.port = free_port()
        self.url = f"smtp://127.0.0.1:{self.port}"
        self.options = options
        self.offered, self.accepted = [], []
        self.holding = False
        self.controller = None

    def start(self):
        self.controller = Controller(
            self, hostname="127.0.0.1", port=self.port, server_hostname="localhost", ready_timeout=60, **self.options
        )
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
            self.controller = None

    def subjects(self):
        return sorted(mail["Subject"] for mail in self.accepted)

    async def handle_DATA(self, server, session, envelope):
        mail = message_from_bytes(envelope.content, policy=policy.default)
        self.offered.append(mail)
        while self.holding:
            await asyncio.sleep(0.02)
        self.accepted.append(mail)
        return "250 OK"
