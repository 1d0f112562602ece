"""Does a job's rendering in a process of its own, so that WeasyPrint's memory goes back to the system afterwards.

The child reads its order as a line of JSON, and answers with a line for each step of progress and one for the outcome.
"""

import contextlib
import json
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

import django
from django.conf import settings
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

RENEW_SECONDS = 5
SILENCE_SECONDS = 20 * 60  # after which the child is taken to hang


def in_child(function: Callable[..., Any], arguments: list[Any], progress: Callable[[int, int], None]) -> Any:
    """Call `function(*arguments, progress)` there. Arguments and result travel as JSON."""
    from inspections.background.jobs import JobFailed

    order = {
        "function": f"{function.__module__}.{function.__name__}",
        "arguments": arguments,
        "database": str(settings.DATABASES["default"]["NAME"]),
    }
    packages = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "slewlog.settings",
        "SLEWLOG_DATA_DIR": str(settings.DATA_DIR),
        "SLEWLOG_DEMO": str(settings.SLEWLOG_DEMO),
        "PYTHONPATH": os.pathsep.join(filter(None, packages)),
    }
    command = [sys.executable, "-P", "-m", __name__]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, text=True) as child:
        try:
            print(json.dumps(order), file=child.stdin, flush=True)
            answer = _follow(child.stdout, progress)
        finally:
            child.kill()
    if "result" not in answer:
        died = _("The process that makes the PDFs stopped, perhaps for lack of memory. Try fewer sites at a time.")
        raise JobFailed(answer.get("refusal", died))
    return answer["result"]


def _follow(output: Any, progress: Callable[[int, int], None]) -> dict[str, Any]:
    """Pass the child's progress on, and return its outcome. The outcome is empty if the child dies or hangs."""
    lines: queue.SimpleQueue[str] = queue.SimpleQueue()

    def listen() -> None:
        with contextlib.suppress(ValueError):  # the pipe is closed when the child is given up
            for line in output:
                lines.put(line)
        lines.put("{}")

    threading.Thread(target=listen, daemon=True).start()
    latest, heard_at = [0, 0], time.monotonic()
    while time.monotonic() - heard_at < SILENCE_SECONDS:
        with contextlib.suppress(queue.Empty):
            message = json.loads(lines.get(timeout=RENEW_SECONDS))
            if "progress" not in message:
                return message
            latest, heard_at = message["progress"], time.monotonic()
        progress(*latest)
    return {}


def _end_with_parent() -> None:
    os.read(0, 1)  # returns when the parent's end of the pipe closes
    os._exit(1)


def _obey(order: dict[str, Any], answers: IO[str]) -> None:
    def say(**message: Any) -> None:
        print(json.dumps(message), file=answers, flush=True)

    settings.DATABASES["default"]["NAME"] = order["database"]
    django.setup()
    from inspections.background.jobs.runner import in_plain_words

    try:
        say(result=import_string(order["function"])(*order["arguments"], lambda *step: say(progress=step)))
    except Exception as error:
        say(refusal=in_plain_words(error, order["function"]))


if __name__ == "__main__":
    _answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # what libraries print goes to the log
    _order = json.loads(sys.stdin.readline())
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _obey(_order, _answers)
