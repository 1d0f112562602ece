import os
import threading
from datetime import timedelta

import pytest
import time_machine
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.utils import timezone

from inspections.background.child import in_child
from inspections.background.heartbeat import beat, pulses
from inspections.background.jobs import JobFailed, start_job
from inspections.background.jobs.kinds import KINDS
from inspections.background.jobs.leases import Lease, release
from inspections.background.jobs.runner import claim, run
from inspections.background.sweep import sweep
from inspections.models.jobs import Job
from slewlog.lanes import Lane
from tests import build


@pytest.fixture
def start(manager, monkeypatch):
    started = []

    def job_that(work):
        monkeypatch.setitem(KINDS, "trial", work)
        started.append(start_job(manager, "trial", "A <trial>", {}))
        return started[-1]

    yield job_that
    for job in started:
        release(job)


def store(job, progress):
    job.store_file("out.txt", ContentFile(b"outcome"))


def later(**span):
    return time_machine.travel(timezone.now() + timedelta(**span))


def test_only_the_slow_lane_runs_jobs_and_the_page_then_goes_on(start, manager, login):
    job = start(lambda job, progress: setattr(job, "next_url", "/plan/"))
    client = login(manager)
    sweep(Lane.ALERTS)
    assert "Waiting" in client.get(job.get_absolute_url()).text
    assert sweep(Lane.REPORTS) == []
    assert client.get(job.get_absolute_url()).url == "/plan/"
    assert client.get(job.get_absolute_url(), headers={"HX-Request": "true"})["HX-Redirect"] == "/plan/"


def test_a_file_is_its_owners_while_they_see_its_sites(start, manager, admin, login):
    job = start(store)
    sweep(Lane.REPORTS)
    page, api = f"/jobs/{job.pk}/file/", f"/api/v1/jobs/{job.pk}/file/"
    assert login(manager).get(page).getvalue() == build.api(manager).get(api).getvalue() == b"outcome"
    for address in (page, api, job.get_absolute_url()):
        assert login(admin).get(address).status_code == 404
    assert build.api(admin).get("/api/v1/jobs/").json()["results"] == []
    manager.sites.clear()
    assert login(manager).get(page).status_code == build.api(manager).get(api).status_code == 403


@pytest.mark.parametrize(
    ("error", "words"), [(JobFailed("Row 3 is bad."), "Row 3 is bad."), (KeyError("inner"), "went wrong on the server")]
)
def test_a_failure_is_told_in_plain_words(start, manager, login, error, words):
    def fail(job, progress):
        raise error

    job = start(fail)
    assert sweep(Lane.REPORTS) == []
    text = login(manager).get(job.get_absolute_url()).text
    assert words in text
    assert "KeyError" not in text


def test_a_dead_workers_job_runs_again_three_times_at_most(start):
    job, now = start(store), timezone.now()
    claims = [claim(now + timedelta(minutes=minutes)) for minutes in (0, 4, 6, 12, 18)]
    assert [one and one.attempts for one in claims] == [1, None, 2, 3, None]
    job.refresh_from_db()
    assert job.state == "failed"
    assert "stopped 3 times" in job.error


def test_a_worker_that_was_given_up_leaves_no_outcome(start):
    job = start(store)
    first = claim(timezone.now())
    second = claim(timezone.now() + timedelta(minutes=6))
    run(first)
    assert Job.objects.get().state == "running"
    run(second)
    job.refresh_from_db()
    assert job.file.name.endswith("-2.txt")
    assert not default_storage.exists(job.file.name.replace("-2.txt", "-1.txt"))


def test_progress_keeps_the_lease_and_the_lane_alive(start):
    start(store)
    beat(Lane.REPORTS, [])
    lease = Lease(claim(timezone.now()))
    with later(hours=2):
        assert pulses()[Lane.REPORTS].state == "stopped"
        lease.renew(1, 2)
        assert pulses()[Lane.REPORTS].state == "ok"
        assert claim(timezone.now()) is None


def test_jobs_are_limited_in_number_and_age(start):
    jobs = [start(store) for _ in range(5)]
    with pytest.raises(ValidationError, match="already have 5 jobs"):
        start(store)
    sweep(Lane.REPORTS)
    with later(days=6):
        sweep(Lane.REPORTS)
    assert Job.objects.count() == 5
    with later(days=8):
        sweep(Lane.REPORTS)
    assert set(Job.objects.all()) == set(jobs[1:])


@pytest.mark.django_db(transaction=True)
def test_a_removed_job_takes_its_file_along(start, manager):
    job = start(store)
    sweep(Lane.REPORTS)
    job.refresh_from_db()
    assert build.api(manager).delete(f"/api/v1/jobs/{job.pk}/").status_code == 204
    assert not default_storage.exists(job.file.name)


def while_running(work, look):
    """Runs the slow lane in a thread, and calls `look` when the job calls `pause`."""
    paused, go_on = threading.Event(), threading.Event()

    def pause():
        paused.set()
        go_on.wait(60)

    def lane():
        sweep(Lane.REPORTS)
        connection.close()

    KINDS["trial"] = lambda job, progress: work(progress, pause)
    thread = threading.Thread(target=lane)
    thread.start()
    try:
        assert paused.wait(60)
        return look()
    finally:
        go_on.set()
        thread.join()


@pytest.mark.django_db(transaction=True)
def test_an_alert_goes_out_while_a_job_is_running(start, planner, bearing, settings, mailoutbox):
    settings.EMAIL_URL = "memorymail://"
    start(store)

    def wear_out():
        build.measure(planner, bearing, baseline=True, ago=10)
        build.measure(planner, bearing, "3.00")
        sweep(Lane.ALERTS)
        return Job.objects.get().state, [mail.subject.lower() for mail in mailoutbox]

    state, subjects = while_running(lambda progress, pause: pause(), wear_out)
    assert state == "running"
    assert any("limit reached" in subject for subject in subjects)


@pytest.mark.django_db(transaction=True)
def test_progress_shows_from_inside_a_transaction(start, manager, login, site):
    job, client = start(store), login(manager)

    def work(progress, pause):
        with transaction.atomic():
            site.save()
            progress(3, 4)
            pause()

    assert "Running: 75%" in while_running(work, lambda: client.get(job.get_absolute_url()).text)


def die(progress):
    os._exit(9)


def test_a_child_that_dies_fails_the_job():
    with pytest.raises(JobFailed, match="process that makes the PDFs stopped"):
        in_child(die, [], lambda done, total: None)
