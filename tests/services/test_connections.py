"""Feeds and webhooks under the real schedulers."""

import threading

import pytest

from tests.inspections.telematics.replies import fleet, row
from tests.mock_server import mock_server
from tests.processes import wait_until
from tests.services.calls import record_wear
from tests.services.installation import Installation

pytestmark = pytest.mark.services


def check_that_a_hanging_feed_delays_no_alert(installation, smtp, *commands):
    installation.settings["SLEWLOG_OUTBOUND_HOSTS"] = "127.0.0.1"
    token, alert_has_come = installation.scene("technician_token"), threading.Event()
    with mock_server() as other:
        other.answers = {"/Fleet/1": lambda request: alert_has_come.wait(120) and fleet(row()), "/hook": "thanks"}
        installation.scene("connections", other.url)
        server = installation.serve()
        for command in commands:
            installation.start(*command.split())
        wait_until(lambda: other.requests, "the pull to begin")
        record_wear(server, token, 3.0)
        assert "Crane 1" in wait_until(lambda: smtp.accepted, "the alert")[0]["Subject"]
        assert installation.sql("SELECT tried_at FROM inspections_meterfeed") == [(None,)]
        alert_has_come.set()

        wait_until(lambda: any(b'"limit_reached"' in request.body for request in other.requests), "the event")
        readings = wait_until(lambda: installation.sql("SELECT hours, note FROM fleet_meterreading"), "the reading")
        assert readings == [(100, "From Quay")]
        assert [request.method for request in other.requests].count("GET") == 1


def test_in_the_threads_of_serve(tmp_path, smtp):
    with Installation(tmp_path, EMAIL_URL=smtp.url) as installation:
        installation.scene("crane")
        check_that_a_hanging_feed_delays_no_alert(installation, smtp)


def test_with_celery_and_two_workers_for_the_slow_queue(installation, smtp):
    slow = "worker --queue reports"
    check_that_a_hanging_feed_delays_no_alert(installation, smtp, "beat", "worker", slow, slow)
