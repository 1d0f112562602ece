"""The six exports, imported into an empty instance, give the same verdicts."""

from datetime import timedelta
from decimal import Decimal

import pytest
from django.db import transaction
from django.utils import timezone

from fleet.models import Bearing
from fleet.operations.bearings import retire_bearing, update_bearing
from fleet.operations.machines import create_machine
from fleet.operations.meters import record_meter_reading
from fleet.operations.records import void_record
from inspections.condition.operations.assess import assess_bearing
from inspections.imports.kinds import KINDS
from inspections.imports.run import run_import
from inspections.management.file_kinds import KIND_NAMES
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations import decisions
from tests import build
from tests.build import days_ago, measure
from tests.downloads import content

TILTING, AXIAL = "tilting_clearance", "axial_reduction"


def varied_fleet(user):
    site = build.site("=1+1", "Pacific/Auckland")

    def fitted(tag, machine=None, ago=400, **options):
        machine = machine or build.machine(user, site, tag)
        return build.bearing(user, machine, installed_on=days_ago(ago).date(), **options)

    def worn(tag, baseline_ago=398, first="0.30", last="1.255", method=TILTING, **options):
        bearing = fitted(tag, **options)
        if baseline_ago:
            measure(user, bearing, first, others=first, ago=baseline_ago, baseline=True, method=method)
        measure(user, bearing, last, others=first, ago=5, method=method)
        return bearing

    def limit(bearing, size, kind="increase"):
        return decisions.enter_limit(user, bearing, method=TILTING, kind=kind, limit_mm=Decimal(size), source="@p. 7")[
            0
        ]

    fitted("Never measured")
    no_meter = create_machine(user, site, tag="No meter", make="Genie", has_meter=False, estimated_hours_per_week=70)
    unknown = {"maker": "", "designation": "", "installed_on": None, "hours_at_installation": None}
    retire_bearing(user, build.bearing(user, no_meter, **unknown), retired_on=days_ago(90).date(), reason="Worn")
    unidentified = build.bearing(user, no_meter, **unknown)
    limit(unidentified, "1.4", "absolute")
    measure(user, unidentified, ago=60)
    record_service(user, unidentified, task="bolt_check", done_at=days_ago(60))
    worn("'=published", last="2.90", position='-Slew; "Ø"')
    worn("007", amusement_ride=True)
    worn("Derived", designation="061.27.0855.500.11.1503")
    worn("Ratio", maker="Chenghui", designation="011.45.1250", last="0.80")
    worn("Preloaded", maker="Liebherr", designation="KUD02130-050VA15-900-000", preloaded=True)
    worn("No baseline", None)
    worn("No axial baseline", None, method=AXIAL)
    worn("Late", 100)
    accepted = worn("Accepted", 100).measurement_records.get(baseline=True)
    decisions.accept_baseline(user, accepted, source="Survey")
    for size in ("0.10", "0.25"):
        assumed = Bearing.objects.filter(machine__tag="Assumed").first() or worn("Assumed", None)
        decisions.assume_baseline(user, assumed, method=TILTING, assumed_mm=Decimal(size), source="Test sheet")
    growing = worn("Growing", first="10", last="11.5", method=AXIAL)
    decisions.set_measuring_plan(user, growing, method=AXIAL, points=["1", "2", "a|b"], gauge_grows=True)
    limit(worn("Custom", maker="Ringwerk", designation="X-1", data={"raceway_diameter_mm": "1250"}), "1.5", "absolute")
    changed = worn("Limit changed back")
    for size in ("1", "5", "1"):
        limit(changed, size)
    void_record(user, limit(changed, "9"), reason="Another crane's")
    void_record(user, measure(user, changed, "8", ago=3), reason="Typo")
    coarse = worn("Coarse")
    at = days_ago(2)
    for value in ("0.9", "1.9"):
        measure(user, coarse, value, measured_at=at, gauge_resolution_mm=Decimal("0.1"), load_setup="5 t at 10 m")

    worn("Second-hand", fitted_new=False)
    for position in ("Slew", "Renamed"):
        first = fitted(f"Limit carried to {position}")
        limit(first, "1.0")
        retire_bearing(user, first, retired_on=days_ago(100).date(), reason="Worn")
        second = fitted("", first.machine, 100)
        update_bearing(user, second, position=position)
        measure(user, second, "1.20", ago=5)
        assert build.status(second).limit_mm == 1

    old = fitted("Replaced", hours_at_installation=Decimal(1250))
    measure(user, old, "3.00", ago=300, hours=Decimal(2000))
    for ago, hours, new in ((200, 2500, False), (199, 0, True), (20, 900, False)):
        record_meter_reading(user, old.machine, read_at=days_ago(ago), hours=Decimal(hours), new_meter=new)
    for hours in (400, 401):  # the first successor was damaged on its first day
        retire_bearing(user, old, retired_on=days_ago(100).date(), reason="Worn")
        old = fitted("", old.machine, 100, hours_at_installation=Decimal(hours))
    measure(user, old, ago=99, baseline=True, hours=Decimal(99_999))
    record_service(user, old, task="bolt_check", done_at=days_ago(9), hours=Decimal(950), loose_bolts={"outer": [3, 7]})


def verdicts():
    now, found = timezone.now() + timedelta(minutes=1), {}
    for bearing in Bearing.objects.all():
        assessed = assess_bearing(bearing, now)
        found[bearing.machine.site.name, bearing.machine.tag, bearing.position, bearing.hours_at_installation] = (
            [
                (one.status, one.limit.basis, one.wear_mm, one.limit_mm, one.reasons, one.looser_than_maker)
                for one in assessed.verdicts.values()
            ],
            {task: planned.due for task, planned in assessed.tasks.items()},
            (bearing.spec, bearing.fitted_new, bearing.retired_on, assessed.timeline.total),
        )
    return found


def import_all(user, files):
    outcomes = [run_import(user, kind, path) for kind, path in files.items()]
    assert [(one.questions, one.problems) for one in outcomes] == [([], [])] * len(KINDS)
    return sum(one.added for one in outcomes)


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_an_empty_instance_gives_the_same_verdicts(login, admin, tmp_path, form):
    client, files = login(admin), {kind: tmp_path / f"{kind}.{form}" for kind in KINDS}
    with transaction.atomic():
        varied_fleet(admin)
        before = verdicts()
        for kind, path in files.items():
            path.write_bytes(content(client.get(f"/export/{kind}/?export={form}")))
        assert import_all(admin, files) == 0
        transaction.set_rollback(True)
    assert not Bearing.objects.exists()
    measured = [one for methods, *_rest in before.values() for one in methods if one[0] != "no_data"]
    assert {basis for _status, basis, *_rest in measured} == {"published", "derived", "ratio", "entered", "none"}

    import_all(admin, files)
    assert verdicts() == before


def test_the_command_offers_every_kind():
    assert tuple(KINDS) == KIND_NAMES
