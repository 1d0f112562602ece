"""`serve --processes`, started and stopped as an operator does."""

import os
import signal
from pathlib import Path

import pytest

from slewlog.cli import build_parser
from tests.processes import serving, wait_until
from tests.services.calls import call


@pytest.mark.parametrize("count", ["0", "-1", "1.5", "two", "65", ""])
def test_a_bad_number_of_processes_is_refused(count, capsys):
    with pytest.raises(SystemExit):
        build_parser().parse_args(["serve", "--processes", count])
    assert "--processes: give a number from 1 to 64" in capsys.readouterr().err


@pytest.fixture
def _ctrl_c_is_heard():
    """A shell starts background jobs with Ctrl-C ignored, and a server would inherit that."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.slow
@pytest.mark.usefixtures("_ctrl_c_is_heard")
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_two_processes_stop_quietly(tmp_path, how):
    with serving(tmp_path / "data", options=["--processes", "2"]) as server:
        listed = Path(f"/proc/{server.pid}/task/{server.pid}/children")
        wait_until(lambda: len(listed.read_text().split()) == 2, "two web processes")
        children = listed.read_text().split()
        assert call(server, "/healthz").status == 200
        server.send_signal(how)
        assert server.wait(60) == 0
    for pid in children:
        with pytest.raises(ProcessLookupError):
            os.kill(int(pid), 0)
    assert "Traceback" not in (tmp_path / "data.log").read_text()
