from datetime import UTC, datetime
from decimal import Decimal
from hashlib import sha256

import pytest
from django.core.management import CommandError
from django.core.management.color import no_style
from django.db import connection

from fleet.models import Machine, Site, User
from fleet.operations.verify import first_faults
from inspections.condition.operations.stale import stale_statuses
from inspections.models import BearingStatus, Measurement
from inspections.models.photos import Photo
from inspections.models.reports import SignedReport
from slewlog.backup import archive
from slewlog.backup.database import snapshot
from slewlog.backup.restore import restore
from slewlog.backup.save import save
from slewlog.startup import upgrade
from tests import build
from tests.slewlog.backup import sample


@pytest.fixture(autouse=True)
def data(transactional_db, settings, tmp_path):
    settings.DATA_DIR, settings.MEDIA_ROOT = tmp_path, tmp_path / "uploads"


def test_the_first_format_is_restored_over_data_that_stays_recoverable(planner, site, client, tmp_path):
    Machine.objects.create(pk=900, site=site, tag="Labelled since the backup")
    with connection.cursor() as cursor:  # PostgreSQL's counter does not follow an id that is given
        for statement in connection.ops.sequence_reset_sql(no_style(), [Machine]):
            cursor.execute(statement)

    _, earlier = restore(sample.BACKUP, overwrite=True, upgrade=upgrade)

    machines = list(Machine.objects.all())
    assert sorted((one.pk, one.tag) for one in machines) == [(number, f"Crane {number}") for number in (1, 2, 3, 4)]
    assert first_faults(machines) == []
    assert [fault for machine in machines for fault in stale_statuses(machine)] == []
    assert list(BearingStatus.objects.order_by("pk").values_list("wear_status", "wear_mm", "limit_mm")[:3]) == [
        ("limit_reached", Decimal("2.7"), Decimal("2.6")),
        ("ok", Decimal("0.25"), Decimal("2.6")),
        ("no_data", None, Decimal("2.12345")),
    ]
    worn = Measurement.objects.get(note="Synthetic: “worn”\nsecond line")
    assert worn.measured_at == datetime(2026, 12, 19, 3, 31, 27, 522901, UTC)
    assert sha256(SignedReport.objects.get().content()).hexdigest() == sample.REPORT_SHA256
    with Photo.objects.get().file.open() as photo:
        assert sha256(photo.read()).hexdigest() == sample.PHOTO_SHA256
    answer = client.get("/api/v1/bearings/1/", headers={"Authorization": f"Token {sample.PLANNER_TOKEN}"})
    assert answer.json()["wear"]["status"] == "limit_reached"
    assert build.machine(User.objects.get(username="planner"), Site.objects.get(), "New").pk == 901

    (tmp_path / "earlier").mkdir()
    archive.unpack(earlier, tmp_path / "earlier")
    assert "Labelled since the backup" in (tmp_path / "earlier/tables/fleet.machine.jsonl").read_text()

    lost = Photo.objects.get().thumbnail.name
    (tmp_path / "uploads" / lost).unlink()
    saved = save(tmp_path / "again.tar.gz", snapshot())
    assert (saved.files, saved.missing) == (2, [lost])


def test_data_is_not_overwritten_unasked(site):
    with pytest.raises(CommandError, match="--overwrite"):
        restore(sample.BACKUP, overwrite=False, upgrade=upgrade)
    assert Site.objects.get().name == "North Quay"


def test_a_restore_that_fails_late_changes_nothing(bearing, tmp_path):
    def fail():
        assert Site.objects.values_list("name", flat=True).get() == "Synthetic Quay Ø"
        raise OSError("No space left on device")

    with pytest.raises(OSError, match="No space"):
        restore(sample.BACKUP, overwrite=True, upgrade=fail)
    assert Site.objects.get().name == "North Quay"
    assert first_faults([bearing.machine]) == []
    assert build.status(bearing).limit_mm == Decimal("2.6")
    assert not (tmp_path / "uploads").exists()
