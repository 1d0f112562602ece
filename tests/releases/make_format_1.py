"""Made the synthetic data in format_1/, with the released code. Never make it again: add another folder beside it.

    PYTHONPATH=CHECKOUT_OF_795a200 python tests/releases/make_format_1.py

The clock starts at MADE_AT. Nobody has a password. Each bearing has a limit of 2.6 mm unless one is entered.
"""

import gzip
import os
import subprocess
import sys
import tarfile
import tempfile
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from uuid import uuid4

import time_machine
from PIL import Image

RELEASE = "795a200"
MADE_AT = datetime(2025, 6, 2, 10, tzinfo=UTC)
TARGET = Path(__file__).with_name("format_1")
RING = {"maker": "Rothe Erde", "designation": "061.25.0855.500.11.1503"}
TILT = "tilting_clearance"
SOURCE = "Synthetic manual, p. 12"


def ago(days):
    return MADE_AT - timedelta(days=days)


def picture(kind):
    content = BytesIO()
    Image.new("RGB", (60, 40), "steelblue").save(content, kind)
    return content.getvalue()


def play():
    from inspections.operations import (
        bolt_figures,
        calendar_feeds,
        condition_checks,
        decisions,
        findings,
        lay_ups,
        mail,
        measurements,
        photos,
        planning,
        services,
        sign_off,
        signatures,
        spares,
    )
    from inspections.overview import Overview

    from fleet.models import Role, User
    from fleet.operations import bearings, machines, meters, records, sites, tokens
    from inspections.mail.digests import queue_digests
    from inspections.models import BearingStatus
    from selection.operations import checks, loads, replace
    from selection.rules.loads import Capacity, LoadCase, Loading

    users = {role: User.objects.create_user(role, f"{role}@example.org", role=role) for role in Role.values}
    technician, planner, manager = users["technician"], users["planner"], users["manager"]
    north = sites.create_site(users["admin"], name="Synthetic Quay Ø", time_zone="Europe/Amsterdam")
    south = sites.create_site(users["admin"], name="Synthetic Yard", time_zone="Asia/Tokyo")
    for user in users.values():
        user.sites.set([north, south])
        user.forget_sites()
    tokens.issue_token(planner, name="Synthetic")
    calendar_feeds.issue_feed(planner)
    mail.set_mail_preferences(planner, hour=6)

    def fit(tag, days=20):
        machine = machines.create_machine(planner, north, tag=tag)
        fitted = {"installed_on": ago(days).date(), "hours_at_installation": Decimal(0)}
        bearing = bearings.register_bearing(
            planner, machine, position="Slew", serial=f"S-{machine.pk}", **RING | fitted
        )
        meters.record_meter_reading(technician, machine, read_at=ago(1), hours=Decimal(60))
        return bearing

    def measure(bearing, days, first, others="0.30", **options):
        readings = {"1": Decimal(first)} | dict.fromkeys("234", Decimal(others))
        return measurements.record_measurement(
            technician, bearing, method=TILT, measured_at=ago(days), readings=readings, **options
        )[0]

    def service(bearing, task, days=2, **details):
        return services.record_service(technician, bearing, task=task, done_at=ago(days), **details)[0]

    def void(record):
        records.void_record(planner, record, reason="Synthetic mistake")

    # The release calls these four OK. Only the first is.
    green = sound, loose, used, voided = [fit(tag) for tag in ("Sound", "Loose bolts", "High baseline", "Voided wear")]
    for bearing in (sound, loose, voided):
        measure(bearing, 19, "0.30", baseline=True)
    latest = measure(sound, 3, "0.35", hours=Decimal(50), note="Synthetic: “sound” <b>\nПодшипник 轴承")
    service(loose, "bolt_check", loose_bolts={"outer": range(1, 29), "inner": range(1, 29)})
    measure(used, 19, "3.50", "3.50", baseline=True)
    void(measure(voided, 3, "3.20"))
    for bearing in (sound, used, voided):
        service(bearing, "bolt_check")

    photos.add_photo(technician, latest, photos.checked_upload(picture("JPEG")), caption="Synthetic")
    visit, _ = signatures.sign_visit(technician, sound.machine, signed_at=ago(2), name="Synthetic", visit=uuid4())
    photos.add_photo(technician, visit, photos.checked_upload(picture("PNG"), "signature"))
    sign_off.sign_off(manager, sound, note="Synthetic")

    busy = fit("Decisions", days=400)
    bearings.update_bearing(planner, busy, serial="S-CORRECTED", installed_on=ago(410).date())
    decisions.set_measuring_plan(planner, busy, method="axial_reduction", points=["N", "S"])
    decisions.accept_baseline(planner, measure(busy, 200, "0.40", baseline=True), source=SOURCE)
    decisions.assume_baseline(planner, busy, method="axial_reduction", assumed_mm=Decimal(12), source=SOURCE)
    void(decisions.enter_limit(planner, busy, method=TILT, kind="increase", limit_mm=Decimal(15), source=SOURCE)[0])
    decisions.enter_limit(planner, busy, method=TILT, kind="increase", limit_mm=Decimal("1.5875"), source=SOURCE)
    decisions.choose_interval(planner, busy, task="bolt_check", hours=250, months=3, source=SOURCE)
    decisions.choose_interval(planner, north, task="seal_check", months=3, source=SOURCE)
    bolt_figures.enter_bolt_figures(planner, busy, ring="both", bolt_class="10.9", torque_nm=560, source=SOURCE)
    service(busy, "raceway_lubrication", grease="Mobilux EP 2", grease_cm3=Decimal("120.5"))
    void(service(busy, "seal_check", passed=True))
    void(meters.record_meter_reading(technician, busy.machine, read_at=ago(0.5), hours=Decimal(65))[0])
    check = condition_checks.record_condition_check
    check(technician, busy, kind="backlash", checked_at=ago(5), value_mm=Decimal("0.28"))
    sample, _ = check(technician, busy, kind="grease_sample", checked_at=ago(5), sample="G-1")
    condition_checks.set_grease_alarm(planner, busy, iron_ppm=8000, source=SOURCE)
    condition_checks.record_lab_result(planner, sample, iron_ppm=9600, pq_index=800, laboratory="Synthetic")
    noise, _ = findings.report_symptom(technician, busy, kind="noise", found_at=ago(4), detail="Synthetic")
    findings.follow_up(planner, noise, remedy="Measure it", deadline=ago(-10).date())
    planning.assign_task(planner, busy, task="bolt_check", assignee=technician)
    planning.defer_task(planner, busy, task="gear_lubrication", until=ago(-5).date(), reason="Synthetic")
    planning.set_central_lubrication(planner, busy, raceway=True, gear=False, source=SOURCE)

    moved = fit("Moved", days=300)
    lay_up, _ = lay_ups.lay_up_machine(planner, moved.machine, since=ago(100).date(), reason="Synthetic")
    lay_ups.bring_back(planner, lay_up, back_on=ago(40).date())
    machines.update_machine(planner, moved.machine, site=south)

    worn = fit("Replaced", days=900)
    measure(worn, 899, "0.30", baseline=True)
    measure(worn, 10, "3.00")
    loading = Loading("floating_crane_cargo", cases=(LoadCase(100, 0, 50), LoadCase(200, 0, 100, "test")))
    loads.set_loads(planner, worn, loading)
    loads.enter_data_sheet(planner, north, worn.spec, Capacity(static_curve=((0, 600), (1200, 0)), source=SOURCE))
    checks.save_check(planner, loading, bearing=worn, note="Synthetic")
    spare, _ = spares.store_spare(planner, north, **RING, preserved_on=ago(200).date(), serial="S-SPARE")
    spares.preserve_spare(planner, spare, preserved_on=ago(30).date())
    fitted = {"installed_on": ago(1).date(), "hours_at_installation": Decimal(60)}
    replace.replace_bearing(planner, worn, reason="At its limit", spare=spare, **RING | fitted)

    queue_digests(MADE_AT, whatever_the_hour=True)
    for bearing in green:
        bearing = BearingStatus.objects.get(bearing=bearing).bearing
        assert Overview(bearing, MADE_AT, "metric").condition == "ok", bearing


def require_release():
    import slewlog

    head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=Path(slewlog.__file__).parent, text=True)
    changes = subprocess.check_output(["git", "status", "--porcelain"], cwd=Path(slewlog.__file__).parent)
    if changes or not head.startswith(RELEASE):
        sys.exit(f"Set PYTHONPATH to a clean checkout of {RELEASE}.")


def unowned(member):
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


def main(data):
    os.environ.update(SLEWLOG_DATA_DIR=str(data), DJANGO_SETTINGS_MODULE="slewlog.settings")
    os.environ.update(DATABASE_URL="", REDIS_URL="", EMAIL_URL="", SLEWLOG_URL="https://slewlog.example.org")
    from contents import contents
    from django.db import connection
    from django.test import override_settings
    from slewlog.commands.start import start

    with time_machine.travel(MADE_AT):
        start()
        play()
    connection.close()
    for command in (["verify"], ["backup", TARGET / "backup.tar.gz"]):
        subprocess.run([sys.executable, "-P", "-m", "slewlog", *command], check=True)
    with tarfile.open(TARGET / "data-folder.tar.gz", "w:gz") as folder:
        for name in ("slewlog.sqlite3", "uploads"):
            folder.add(data / name, name, filter=unowned)
    with override_settings(SECURE_SSL_REDIRECT=False):
        (TARGET / "contents.json.gz").write_bytes(gzip.compress(contents().encode()))


if __name__ == "__main__":
    require_release()
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
