import sys
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from dateutil.relativedelta import SU, relativedelta

from tests.processes import wait_until
from tests.services.calls import health, record_wear
from tests.services.installation import Installation
from tests.services.servers import sql

pytestmark = pytest.mark.services


def test_two_simultaneous_sweeps_send_each_message_once(installation, smtp):
    installation.scene("waiting_mail", 40)
    smtp.holding = True
    for command in ("worker", "worker", "beat"):
        installation.start(command)
    wait_until(lambda: len(smtp.offered) >= 2, "both workers to be in the middle of a sweep")
    smtp.holding = False

    installation.wait_until_all_is_sent()
    assert smtp.subjects() == [f"Note {number:02}" for number in range(40)]


def test_neither_a_killed_worker_nor_a_mail_server_that_is_down_loses_mail(installation, smtp):
    installation.settings["SLEWLOG_MAIL_LEASE_SECONDS"] = "2"
    installation.scene("waiting_mail", 3)
    smtp.holding = True
    installation.start("beat")
    worker = installation.start("worker")
    claimed = wait_until(lambda: smtp.offered, "the worker to claim a message")[0]
    worker.kill()
    worker.wait()
    smtp.stop()

    installation.start("worker")
    wait_until(lambda: installation.sql("SELECT 1 FROM inspections_message WHERE last_error != ''"), "a failed try")
    assert not smtp.accepted
    smtp.holding = False
    smtp.start()

    installation.wait_until_all_is_sent()
    assert smtp.subjects() == ["Note 00", "Note 01", "Note 02"]
    assert claimed["Message-ID"] in [mail["Message-ID"] for mail in smtp.accepted]


def test_a_recording_wakes_the_worker_without_beat(installation, smtp):
    installation.start("worker", SLEWLOG_SWEEP_SECONDS="3600")
    token = installation.scene("technician_token")
    record_wear(installation.serve(SLEWLOG_SWEEP_SECONDS="3600"), token, 3.0)
    assert "Crane 1" in wait_until(lambda: smtp.accepted, "the alert")[0]["Subject"]


def test_each_daylight_saving_change_day_has_one_digest(installation, smtp, tmp_path):
    # The site is in Amsterdam, where 02:00 does not come in March and comes twice in October.
    installation.sql("UPDATE inspections_mailpreferences SET digest = 'daily', hour = 2")
    zone = ZoneInfo("Europe/Amsterdam")
    year = datetime.now(UTC).year + 2  # by when work is overdue
    changes = [date(year, month, 31) + relativedelta(weekday=SU(-1)) for month in (3, 10)]
    days = [change + timedelta(days=offset) for change in changes for offset in (-1, 0, 1)]
    hours = [time(hour, fold=fold) for hour, fold in ((0, 0), (1, 0), (2, 0), (2, 1), (3, 0), (23, 0))]
    moments = sorted({datetime.combine(day, hour, zone).astimezone(UTC) for day in days for hour in hours})

    clock, draft = tmp_path / "clock", tmp_path / "clock.new"
    clock.write_text(moments[0].isoformat())
    installation.start("worker", command=[sys.executable, "-m", "tests.services.clock"], TEST_CLOCK=str(clock))
    swept = "SELECT 1 FROM inspections_heartbeat WHERE beat_at = %s"
    for moment in moments:
        draft.write_text(moment.isoformat())
        draft.replace(clock)
        installation.tick()
        wait_until(lambda moment=moment: installation.sql(swept, moment), f"the sweep at {moment}")

    installation.wait_until_all_is_sent()
    assert [mail["Date"].datetime.astimezone(zone).date() for mail in smtp.accepted] == days


def test_processes_that_start_together_migrate_once(postgres, tmp_path):
    sql(f"{postgres}/postgres", "CREATE DATABASE empty")
    with Installation(tmp_path, DATABASE_URL=f"{postgres}/empty") as installation:
        both = [installation.start("rebuild", SLEWLOG_DATA_DIR=str(tmp_path / name)) for name in "ab"]
        assert [process.wait(300) for process in both] == [0, 0]
        assert installation.sql("SELECT DISTINCT count(*) FROM django_migrations GROUP BY app, name") == [(1,)]


def test_serve_alone_delivers_an_alert_ahead_of_its_next_tick(smtp, tmp_path):
    with Installation(tmp_path, EMAIL_URL=smtp.url, SLEWLOG_SWEEP_SECONDS="3600") as installation:
        installation.scene("crane")
        token = installation.scene("technician_token")
        server = installation.serve()
        wait_until(lambda: health(server)["scheduler"] == health(server)["reports"] == "ok", "the first sweeps")
        record_wear(server, token, 3.0)
        assert "Crane 1" in wait_until(lambda: smtp.accepted, "the alert")[0]["Subject"]
