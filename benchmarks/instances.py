"""Fleets that are built, served and thrown away."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest

from tests.services.servers import postgres_server

SQLITE, POSTGRESQL = DATABASES = ("sqlite", "postgresql")


@dataclass
class Fleet:
    size: int
    folder: Path
    database_url: str

    def environment(self, **more: str) -> dict[str, str]:
        """None of the caller's settings, so that no real database or mail server can be reached."""
        kept = {name: value for name, value in os.environ.items() if not re.search("^SLEWLOG_|_URL$", name)}
        return kept | {"SLEWLOG_DATA_DIR": str(self.folder), "DATABASE_URL": self.database_url, **more}

    def build(self) -> None:
        command = [sys.executable, "-m", "benchmarks.fleets", str(self.size), str(self.folder), self.database_url]
        subprocess.run(command, env=self.environment(), check=True)

    def token(self, name: str) -> str:
        return json.loads((self.folder / "tokens.json").read_text())[name]


@dataclass
class Server:
    fleet: Fleet
    port: int
    process: subprocess.Popen

    def stop(self) -> float:
        """Returns its peak resident memory in MB."""
        status = Path(f"/proc/{self.process.pid}/status")
        # On Linux a child's rusage starts from its parent's size, which here includes WeasyPrint.
        peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
        self.process.terminate()
        usage = os.wait4(self.process.pid, 0)[2]
        return (int(peak[1]) * 1024 if peak else usage.ru_maxrss) / 1e6


@contextmanager
def postgresql() -> Iterator[str]:
    """Starts a server, unless BENCH_DATABASE_URL names one. The address is empty if none is installed."""
    with ExitStack() as stack:
        url = os.environ.get("BENCH_DATABASE_URL", "")
        with suppress(pytest.skip.Exception):
            url = url or f"{stack.enter_context(postgres_server(durable=True)).address}/postgres"
        yield url


def postgresql_version(server_url: str) -> str:
    with psycopg.connect(server_url, connect_timeout=5) as connection:
        return str(connection.info.server_version // 10_000)


@contextmanager
def empty_fleet(server_url: str, size: int) -> Iterator[Fleet]:
    """With no `server_url`, the fleet is in SQLite."""
    with (
        TemporaryDirectory(prefix="slewlog-bench-") as folder,
        _own_database(server_url) if server_url else nullcontext("") as url,
    ):
        yield Fleet(size, Path(folder), url)


@contextmanager
def _own_database(server_url: str) -> Iterator[str]:
    name = f"slewlog_bench_{uuid4().hex[:12]}"
    with psycopg.connect(server_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server_url)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def served(fleet: Fleet, port: int = 0, processes: int = 1) -> Iterator[Server]:
    command = [sys.executable, "-m", "benchmarks.serve", str(port), str(processes)]
    with subprocess.Popen(command, env=fleet.environment(), stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout and re.search(r":(\d+)/", process.stdout.readline())
            if not address:
                raise RuntimeError("The server did not start.")
            yield Server(fleet, int(address[1]), process)
        finally:
            process.terminate()
