"""Times `slewlog remind`, start-up included, on a fleet that has never had a mail."""

import re
import socket
import subprocess
import sys
from time import perf_counter

from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Sink

from benchmarks.figures import Figure, under
from benchmarks.fleets import PEOPLE
from benchmarks.instances import Fleet


def reminder_pass(fleet: Fleet, port: int = 0) -> Figure:
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    mail_server = Controller(Sink(), hostname="127.0.0.1", port=port)
    mail_server.start()
    try:
        environment = fleet.environment(EMAIL_URL=f"smtp://127.0.0.1:{port}")
        started = perf_counter()
        output = subprocess.check_output([sys.executable, "-m", "slewlog", "remind"], env=environment, text=True)
        seconds = perf_counter() - started
    finally:
        mail_server.stop()
    sent = re.search(r"sent: (\d+)", output)
    if not sent or int(sent[1]) != sum(role in ("planner", "manager") for _name, role, _sites in PEOPLE):
        raise RuntimeError(f"Each planner and manager should have had one mail: {output}")
    return under(f"Reminder pass over {fleet.size:,} bearings", seconds, 10, "s", 1)
