"""Spreads connections evenly over the web processes.

A tablet or a proxy keeps its connection open. Left alone, whichever process is awake takes a whole crowd of them, and
then works through it while the others idle.
"""

import select
import time
from multiprocessing.sharedctypes import RawArray
from typing import Any

LONGEST_COURTESY_SECONDS = 0.02  # so that a process that is stuck or dead holds nobody up


class FairShares:
    def __init__(self, processes: int) -> None:
        """Make it before the processes start, so that they share it."""
        self._open = RawArray("i", processes)  # how many connections each has

    def take_part(self, server: Any, number: int) -> None:
        """Make Waitress's `server` leave a new connection to a process that has fewer."""
        readable, accept = server.readable, server.handle_accept

        def count_and_listen() -> bool:
            self._open[number] = len(server.active_channels)
            return readable()

        def accept_in_turn() -> None:
            deadline = time.monotonic() + LONGEST_COURTESY_SECONDS
            while self._open[number] > min(self._open) and time.monotonic() < deadline:
                time.sleep(0.001)
                if not select.select([server.socket], [], [], 0)[0]:
                    return
            accept()

        server.readable, server.handle_accept = count_and_listen, accept_in_turn
