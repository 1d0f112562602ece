"""Lays PDFs out in a process beside the web server, where they hold neither its memory nor its interpreter lock.

The process starts with the first PDF and stays warm. It ends with its parent, whose end of the pipe then closes.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

# Python keeps the memory that it has used, so the process is replaced after this much HTML.
RENEW_AFTER_CHARACTERS = 2_000_000


class Stopped(Exception):
    pass


class PdfProcess:
    """A child process that lays PDFs out. Only one thread may use it at a time."""

    def __init__(self) -> None:
        self._child: Any = None
        self._characters = 0

    def call(self, function: Callable[..., Any], html: str, *options: Any) -> Any:
        if self._child and self._child.poll() is not None:
            self.close()
        self._child = self._child or _start()
        try:
            pickle.dump((function, html, *options), self._child.stdin)
            self._child.stdin.flush()
            result, failure = pickle.load(self._child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            self.close()
            raise Stopped from error
        self._characters += len(html)
        if self._characters > RENEW_AFTER_CHARACTERS:
            self.close()
        if failure:
            raise RuntimeError(failure)
        return result

    def close(self) -> None:
        child, self._child, self._characters = self._child, None, 0
        if child:
            with contextlib.suppress(OSError), child:
                child.kill()


def _start() -> subprocess.Popen:
    packages = os.pathsep.join(filter(None, [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")]))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": packages},
    )


def _answer() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    if hasattr(os, "nice"):
        os.nice(5)  # a tablet's upload comes before a PDF
    with contextlib.suppress(EOFError, BrokenPipeError), os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # what libraries print goes to the log
        while True:
            function, *arguments = pickle.load(sys.stdin.buffer)
            try:
                answer = (function(*arguments), "")
            except Exception:
                answer = (None, traceback.format_exc())
            pickle.dump(answer, answers)
            answers.flush()


if __name__ == "__main__":
    _answer()
