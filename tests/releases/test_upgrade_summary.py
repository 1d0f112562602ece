"""The release's data, opened by today's code on the day that it was made."""

import json
import subprocess
import sys
import tarfile

import pytest

from tests.processes import environment
from tests.releases.test_stored_data import FORMAT_1, RELEASED

START = """
import json, time_machine
from tests.releases.make_format_1 import MADE_AT, timedelta
from slewlog.startup import start

with time_machine.travel(MADE_AT + timedelta(hours=1)):
    start()
    from inspections.models.mail import Message
    print(json.dumps(list(Message.objects.values("id", "recipient__username", "subject", "text")), default=str))
"""


def new_mail_after_starting(data):
    env = environment(data, DJANGO_SETTINGS_MODULE="slewlog.settings", EMAIL_URL="", REDIS_URL="")
    output = subprocess.check_output([sys.executable, "-c", START], env=env, timeout=300)
    released = RELEASED["tables"]["inspections.Message"]
    return [one for one in json.loads(output.splitlines()[-1]) if str(one["id"]) not in released]


@pytest.mark.slow
def test_the_planner_gets_one_summary_and_no_alert_per_bearing(tmp_path):
    with tarfile.open(FORMAT_1 / "data-folder.tar.gz") as folder:
        folder.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        folder.extractall(tmp_path)

    [summary] = new_mail_after_starting(tmp_path)

    assert summary["recipient__username"] == "planner"
    assert summary["subject"].startswith("2 bearings must not operate.")
    told = {
        part.split(", Slew")[0].split("\n")[-1]: part for part in summary["text"].split("\n\n") if ", Slew (" in part
    }
    assert "Sound" not in told
    for machine, cause in {
        "Loose bolts": "- Stop: Too many bolts were loose",
        "High baseline": "- Limit reached: Tilting clearance has reached its limit.",
        "Voided wear": "- Attention: Tilting clearance: a voided measurement would give “Limit reached”.",
    }.items():
        assert cause in told[machine]
        assert "Before: OK." in told[machine]
    assert new_mail_after_starting(tmp_path) == [summary]
