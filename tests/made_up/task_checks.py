"""What a kind of task gets from its declaration alone. test_declared_once.py runs these."""

from datetime import timedelta

import pytest
from django.core.management import call_command

from inspections.imports.run import run_import
from inspections.models import Service
from inspections.upkeep.operations.intervals import choose_interval
from tests import build
from tests.downloads import content, exported

SERVICES = "/api/v1/services/"


@pytest.fixture
def body(bearing):
    return {"bearing": bearing.pk, "task": "pinion_wash", "done_at": build.days_ago(1).isoformat(), "grease": "EP 2"}


def test_it_needs_no_migration(db, settings):
    settings.MIGRATION_MODULES = {}
    call_command("makemigrations", "inspections", check=True, dry_run=True)


def test_it_is_scheduled_as_declared(planner, site, bearing):
    assert build.task(bearing, "pinion_wash").due_on == bearing.installed_on + timedelta(days=10)
    plain = build.bearing(planner, build.machine(planner, site, "Crane 2"), designation="060.25.0855.500.11.1503")
    assert not plain.tasks.filter(task="pinion_wash").exists()
    assert not bearing.tasks.filter(task="drain").exists()
    choose_interval(planner, bearing, task="drain", days=30, source="Manual")
    assert build.task(bearing, "drain").due_on == bearing.installed_on + timedelta(days=30)


def test_the_pages_show_record_and_void_it(login, planner, bearing):
    client, here = login(planner), f"/bearings/{bearing.pk}/"
    for address in (here, f"{here}figures/", f"{here}intervals/"):
        assert "Wash pinion" in client.get(address).text, address
    assert [row["Task"] for row in exported(client, "/plan/", task="pinion_wash")] == ["Wash pinion"]
    form = {"done_at": f"{build.days_ago(1):%Y-%m-%dT%H:%M}", "grease": "EP 2"}
    assert client.post(f"{here}service/?task=pinion_wash", form).status_code == 302
    assert build.task(bearing, "pinion_wash").done_before
    assert client.post(f"/void/service/{Service.objects.get().pk}/", {"reason": "Not done"}).status_code == 302
    assert not build.task(bearing, "pinion_wash").done_before


def test_the_api_takes_only_its_own_details(technician, body):
    api = build.api(technician)
    assert api.post(SERVICES, body).status_code == 201
    assert list(api.post(SERVICES, body | {"passed": True}).json()) == ["passed"]
    assert list(api.post(SERVICES, body | {"task": "drain"}).json()) == ["grease"]
    assert len(api.get(SERVICES, {"task": "pinion_wash"}).json()["results"]) == 1


def test_the_tablet_downloads_it(technician, bearing):
    pack = build.api(technician).get("/api/v1/field/pack/").json()
    assert pack["task_kinds"]["pinion_wash"] == {"details": "grease", "geared_only": True}
    (task,) = [task for task in pack["bearings"][0]["tasks"] if task["task"] == "pinion_wash"]
    assert task["title"] == "Wash pinion"
    assert pack["figures"][task["figures"]]["sections"]


def test_it_is_exported_and_imported(login, planner, body, tmp_path):
    assert build.api(planner).post(SERVICES, body).status_code == 201
    file = tmp_path / "services.csv"
    text = content(login(planner).get("/export/services/", {"export": "csv"}))
    assert b"pinion_wash" in text
    day, earlier = (f"{build.days_ago(days).astimezone(planner.sites.get().zone):%Y-%m-%d}" for days in (1, 5))
    file.write_bytes(text.replace(day.encode(), earlier.encode()))
    assert run_import(planner, "services", file).added == 1
    assert Service.objects.filter(task="pinion_wash", grease="EP 2").count() == 2
