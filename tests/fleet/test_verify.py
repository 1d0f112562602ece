"""What `verify` and the report check catch, and what they must leave in peace."""

import sqlite3
import tarfile
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

import pytest
import time_machine
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import models
from django.utils import timezone

from fleet.models import Bearing, Machine
from fleet.models.ledger import AuditEntry, Chain, Link
from fleet.operations.bearings import retire_bearing, update_bearing
from fleet.operations.heads import heads_text
from fleet.operations.ledger import chain_head, seal, seal_registration, seal_voiding
from fleet.operations.machines import update_machine
from fleet.operations.people import update_person
from fleet.operations.records import void_record
from fleet.operations.sites import update_site
from fleet.operations.verify import first_fault
from inspections.condition.operations.refresh import rebuild
from inspections.condition.operations.stale import stale_statuses
from inspections.models import BearingStatus, Measurement, PointReading, Task
from inspections.models.reports import SignedReport
from inspections.reports.operations import sign_off
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from inspections.upkeep.rules.schedule import NEVER
from inspections.wear.operations.decisions import enter_limit
from tests import build
from tests.processes import slewlog

FORMAT_1 = Path(__file__).parent.parent / "releases/format_1"


@pytest.fixture
def worn(planner, bearing):
    build.measure(planner, bearing, ago=19, baseline=True, hours=1)
    return build.measure(planner, bearing, "2.90", ago=8, hours=50)


def rewrite_chain(bearing):
    """Give every row a new link, as someone with the database would."""
    links = list(Link.objects.order_by("number"))
    Link.objects.all().delete()
    Chain.objects.all().delete()
    by_name = {model._meta.model_name: model for model in apps.get_models()}
    for link in links:
        row = by_name[link.kind]._base_manager.get(pk=link.subject)
        if link.kind == "signedreport":
            row.chain_length, row.chain_digest = head = chain_head(bearing.machine_id)
            SignedReport.objects.update(chain_length=head.length, chain_digest=head.digest)
        if link.kind == "bearing":
            seal_registration(row)
        else:
            seal(bearing.machine_id, [row])
    rebuild()


def test_a_record_has_one_link(worn, machine):
    head = chain_head(machine.pk)
    PointReading.objects.filter(measurement=worn).update(value_mm="0.4")
    seal(machine.pk, [Measurement.objects.get(pk=worn.pk)])
    assert str(worn.pk) in str(first_fault(machine, head=head))


def test_a_voiding_has_one_link(worn, planner, machine):
    seal_voiding(machine.pk, [void_record(planner, worn, reason="Typo")])
    assert "second link" in str(first_fault(machine))


@pytest.mark.pdf
def test_the_head_is_taken_from_the_file(worn, login, manager, bearing):
    content = sign_off(manager, bearing)[0].content()

    def check():
        return login(manager).post("/reports/check/", {"file": SimpleUploadedFile("a.pdf", content)}).text

    assert "still holds the head" in check()
    call_command("verify")
    printed = SignedReport.objects.get().chain_digest
    PointReading.objects.update(value_mm="0.4")
    rewrite_chain(bearing)
    assert first_fault(bearing.machine, head=SignedReport.objects.get().head) is None
    page = check()
    assert "records do not verify" in page
    assert (printed in page, SignedReport.objects.get().chain_digest in page) == (True, False)
    with pytest.raises(CommandError, match="report 1 prints"):
        call_command("verify")


@pytest.mark.pdf
def test_the_report_check_does_not_repeat_an_edited_condition(worn, login, manager, bearing):
    sign_off(manager, bearing)

    def condition_today():
        return login(manager).get("/reports/check/?number=1").text.partition("Condition today")[2]

    assert "Limit reached" in condition_today()
    BearingStatus.objects.update(stored_causes=[], green_until=NEVER)
    assert "not what its records give" in condition_today()


def test_one_machines_fault_hides_no_others(worn, planner, site, capsys):
    other = build.bearing(planner, build.machine(planner, site, "Crane 77"))
    PointReading.objects.update(value_mm="0.4")
    BearingStatus.objects.filter(bearing=other).update(stored_causes=[])
    with pytest.raises(CommandError, match=r"was altered.*above: 1\."):
        call_command("verify")
    warning, fault = capsys.readouterr().out.splitlines()
    assert "altered records first" in warning
    assert "Crane 77: The stored status" in fault


@pytest.mark.parametrize(
    ("model", "change"),
    [
        (BearingStatus, {"green_until": NEVER}),
        (BearingStatus, {"overdue_at": NEVER}),
        (BearingStatus, {"stored_causes": []}),
        (BearingStatus, {"share": 0}),
        (BearingStatus, {"rules_version": 0}),
        (BearingStatus, {"rules_version": 9999}),
        (BearingStatus, {"rules_version": 1, "rank": 9}),
        (BearingStatus, {"limit_source": "Nobody"}),
        *((Task, {name: NEVER}) for name in ("soon_at", "overdue_at", "late_from", "unknown_at", "pressing_at")),
        (Machine, {"meter_hours": 1}),
    ],
)
def test_an_edited_status_is_found_and_left_as_it_is(worn, model, change):
    model.objects.update(**change)
    with pytest.raises(CommandError, match="stored"):
        call_command("verify")
    assert not model.objects.exclude(**change).exists()


def test_statuses_of_earlier_rules_are_a_pending_upgrade(worn, capsys):
    BearingStatus.objects.update(rules_version=1)
    call_command("verify")
    assert "An upgrade is pending" in capsys.readouterr().out
    assert BearingStatus.objects.get().rules_version == 1


def test_a_fast_clock_raises_no_alarm(worn, planner, bearing):
    record_service(planner, bearing, task="seal_check", done_at=build.days_ago(-0.6), hours=Decimal(200))
    assert Task.objects.filter(overdue_at__range=(timezone.now() - timedelta(minutes=1), timezone.now())).exists()
    for hours in (0, 1, 48):
        with time_machine.travel(timezone.now() + timedelta(hours=hours)):
            assert stale_statuses(bearing.machine) == []


def reordered(value):
    """Order the keys as PostgreSQL's jsonb does."""
    if isinstance(value, dict):
        return {key: reordered(value[key]) for key in sorted(value, key=lambda key: (len(key), key))}
    return [reordered(item) for item in value] if isinstance(value, list) else value


def test_new_names_and_reordered_keys_raise_no_alarm(worn, admin, planner, site, bearing):
    enter_limit(planner, bearing, method="tilting_clearance", kind="increase", limit_mm=Decimal(2), source="Manual")
    choose_interval(planner, site, task="seal_check", months=2, source="Manual")
    record_service(
        planner, bearing, task="bolt_check", done_at=build.days_ago(1), loose_bolts={"outer": [3], "inner": [1, 2]}
    )
    update_person(admin, planner, first_name="New (second)", last_name="Name")
    update_site(planner, site, name="East Quay")
    for model in apps.get_models():
        for field in model._meta.concrete_fields:
            if isinstance(field, models.JSONField):
                for pk, value in model._base_manager.values_list("pk", field.name):
                    model._base_manager.filter(pk=pk).update(**{field.name: reordered(value)})
    call_command("verify")


@pytest.fixture
def corrected(worn, admin, planner, bearing, machine, other_site):
    data = {"design": bearing.design, "raceway_diameter_mm": 900, "note": "Read off, raceway_diameter_mm 5, worn"}
    update_bearing(planner, bearing, maker="Acme", designation="X", data=data)
    update_bearing(planner, bearing)
    update_bearing(planner, bearing, data=data | {"raceway_diameter_mm": 950}, hours_at_installation=Decimal("0.50"))
    update_bearing(planner, bearing, maker="Rothe Erde", designation="061.50.2130.001.49.1504", preloaded=True)
    retire_bearing(planner, bearing, retired_on=machine.site.today(), reason="Worn")
    update_machine(admin, machine, site=other_site)
    update_machine(admin, machine, tag="Crane 9")
    assert first_fault(machine) is None


def entries(kind, action="changed"):
    return AuditEntry.objects.filter(kind=kind, action=action).order_by("pk")


def first(kind):
    return AuditEntry.objects.filter(pk=entries(kind)[0].pk)


LOG_EDITS = {
    "a correction removed": lambda: first("bearing").delete(),
    "all of it removed": lambda: AuditEntry.objects.all().delete(),
    "the old type changed": lambda: first("bearing").update(
        changes=entries("bearing")[0].changes | {"designation": ["061.50.2130.001.49.1504", "X"]}
    ),
    "a correction disguised": lambda: first("bearing").update(action="retired"),
    "nonsense": lambda: first("bearing").update(changes={"installed_on": ["soon", ""], "x": 1}),
    "the registration redated": lambda: entries("bearing", "added").update(at=build.days_ago(-9)),
    "a move removed": lambda: first("machine").delete(),
    "a move by hand": lambda: Machine.objects.update(site=entries("machine", "added")[0].site),
    "a correction with a link but no entry": lambda: (
        Bearing.objects.update(amusement_ride=True),
        seal_registration(Bearing.objects.get()),
    ),
}


@pytest.mark.parametrize("edit", LOG_EDITS)
def test_an_edited_audit_log_is_found(corrected, edit):
    LOG_EDITS[edit]()
    assert "audit log" in str(first_fault(Machine.objects.get()))


def test_kept_heads_show_a_cut_tail(worn, planner, bearing, machine, tmp_path):
    before = chain_head(machine.pk)
    cut = build.measure(planner, bearing, "3.50")
    (kept := tmp_path / "heads.txt").write_text(heads_text(Machine.objects.all()), encoding="utf-8")
    call_command("verify", heads=[kept])
    Link.objects.filter(number__gt=before.length).delete()
    Chain.objects.update(**before._asdict())
    PointReading.objects.filter(measurement=cut).delete()
    Measurement.objects.filter(pk=cut.pk)._raw_delete("default")
    rebuild()
    call_command("verify")
    with pytest.raises(CommandError, match="no longer has the head"):
        call_command("verify", heads=[kept])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"%PDF-1.7", "upload it at /reports/check/"),
        (b"", "holds no heads"),
        (b"# Heads\n1 2 abc\n", "line 2"),
        (b"\x1f\x8b cut", "not a whole backup"),
        (b"99999 1 " + b"a" * 64, "Machine 99999 was removed"),
    ],
)
def test_heads_that_cannot_be_checked_fail(db, tmp_path, content, words):
    (tmp_path / "heads").write_bytes(content)
    with pytest.raises((CommandError, ValidationError), match=words):
        call_command("verify", heads=[tmp_path / "heads"])


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
def test_verify_writes_nothing_to_an_empty_folder(tmp_path):
    result = slewlog(tmp_path, "verify")
    assert (result.returncode, files_in(tmp_path)) == (0, {}), result.stderr
    assert f"{tmp_path} holds no machines" in result.stdout


@pytest.mark.slow
def test_a_backup_of_the_wrong_folder_says_that_it_is_empty(tmp_path):
    result = slewlog(tmp_path / "mistyped", "backup", tmp_path / "backup.tar.gz")
    assert (result.returncode, "mistyped holds no machines" in result.stdout) == (0, True), result.stderr


@pytest.mark.slow
def test_the_releases_folder_is_checked_against_its_backup_and_not_upgraded(tmp_path):
    with tarfile.open(FORMAT_1 / "data-folder.tar.gz") as folder:
        folder.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        folder.extractall(tmp_path)
    before = files_in(tmp_path)
    result = slewlog(tmp_path, "verify", "--heads", FORMAT_1 / "backup.tar.gz")
    assert result.returncode == 0, result.stdout + result.stderr
    assert "An upgrade is pending" in result.stdout
    assert "kept heads" in result.stdout
    assert files_in(tmp_path) == before

    database = sqlite3.connect(tmp_path / "slewlog.sqlite3", isolation_level=None)
    database.execute("UPDATE inspections_pointreading SET value_mm = 0")
    database.close()
    assert "was altered" in slewlog(tmp_path, "verify").stderr
