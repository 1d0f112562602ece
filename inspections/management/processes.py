"""Runs the web server in several processes that share one listening socket."""

import argparse
import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

logger = logging.getLogger(__name__)
MOST_PROCESSES = 64
RESTART_AFTER_SECONDS = 1


def process_count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= MOST_PROCESSES:
        raise argparse.ArgumentTypeError(f"give a number from 1 to {MOST_PROCESSES}")
    if int(text) > 1 and not hasattr(os, "fork"):
        raise argparse.ArgumentTypeError("this system can run only one")
    return int(text)


def keep_running(work: Callable[[int], None], count: int) -> None:
    """Do `work` in `count` child processes, and replace any that ends. The caller must have started no thread.

    Each is given its number, from 0.
    """
    children: dict[int, BaseProcess] = {}
    try:
        with suppress(KeyboardInterrupt):
            while True:
                for number in set(range(count)) - children.keys():
                    child = multiprocessing.get_context("fork").Process(target=_work_beside_parent, args=[work, number])
                    child.start()
                    children[number] = child
                wait([child.sentinel for child in children.values()])
                time.sleep(RESTART_AFTER_SECONDS)
                for number in [number for number, child in children.items() if not child.is_alive()]:
                    code = children.pop(number).exitcode
                    logger.error("A web process ended with code %s, and is being replaced.", code)
    finally:
        for running in children.values():
            running.terminate()
        for running in children.values():
            running.join()


def _work_beside_parent(work: Callable[[int], None], number: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    work(number)


def _end_with_parent() -> None:
    """Otherwise the children of a killed server would keep its port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
