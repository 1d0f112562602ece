"""The real command line, run as a user would, on its own data folder."""

import os
import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "slewlog"]


def environment(data_dir, **settings):
    return os.environ | {"SLEWLOG_DATA_DIR": str(data_dir), "DATABASE_URL": "", "PYTHONPATH": str(ROOT)} | settings


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def slewlog(data_dir, *arguments, **settings):
    env = environment(data_dir, **settings)
    return subprocess.run([*COMMAND, *map(str, arguments)], env=env, capture_output=True, text=True, timeout=300)


def wait_until(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.1)
    return result


@contextmanager
def serving(data_dir, command="serve", port=0, options=(), **settings):
    """Yields the process, with `address` and what it printed as `greeting`."""
    log = Path(f"{data_dir}.log")
    with log.open("w") as output:
        process = subprocess.Popen(
            [*COMMAND, command, "--port", str(port), *options],
            env=environment(data_dir, **settings),
            stdout=output,
            stderr=output,
        )
    try:
        wait_until(lambda: process.poll() is not None or re.search(r"is at .*\n.+\n", log.read_text()), "the server")
        process.greeting = log.read_text()
        assert process.poll() is None, process.greeting
        process.address = re.search(r"is at (\S+)/", process.greeting)[1]
        yield process
    finally:
        process.kill()
        process.wait()
