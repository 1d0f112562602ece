"""Exported and imported into an empty instance, no bearing is greener than it was."""

from decimal import Decimal

import pytest
from django.db import transaction
from django.utils import timezone

from fleet.models import Bearing, Site
from fleet.operations.bearings import update_bearing
from fleet.operations.records import void_record
from inspections.condition.rules.green import CONDITIONS
from inspections.demo.build import build_demo
from inspections.exports.records import headers_of, rows_of
from inspections.findings.operations.checks import record_condition_check
from inspections.findings.operations.findings import follow_up, report_symptom
from inspections.findings.operations.gear_limits import enter_gear_limit
from inspections.imports.kinds import KINDS
from inspections.imports.run import run_import
from inspections.models import BearingStatus
from inspections.models.findings import Finding
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from slewlog.tables.writing import write_csv
from tests import build
from tests.build import days_ago, measure


def conditions():
    statuses = BearingStatus.objects.filter(in_service=True).select_related("bearing__machine__site")
    return {(status.bearing.machine.site.name, str(status.bearing)): status.condition for status in statuses}


def import_all(user, folder):
    outcomes = [run_import(user, kind, folder / f"{kind}.csv") for kind in KINDS]
    assert [(outcome.questions, outcome.problems) for outcome in outcomes] == [([], [])] * len(KINDS)
    return sum(outcome.added for outcome in outcomes)


def round_trip(user, folder, make):
    """Returns the conditions before."""
    with transaction.atomic():
        make()
        before = conditions()
        for kind in KINDS:
            with open(folder / f"{kind}.csv", "w", encoding="utf-8", newline="") as file:
                write_csv(file, headers_of(kind), rows_of(kind, Site.objects.all()))
        assert import_all(user, folder) == 0
        transaction.set_rollback(True)
    assert not Bearing.objects.exists()
    import_all(user, folder)
    assert import_all(user, folder) == 0
    return before


@pytest.mark.slow
def test_the_demo_fleet(db, tmp_path):
    before = round_trip(build.person("admin", name="importer"), tmp_path, build_demo)
    after = conditions()
    assert {"stop", "attention", "ok"} <= set(before.values())
    assert after.keys() == before.keys()
    assert [name for name in before if CONDITIONS.index(after[name]) > CONDITIONS.index(before[name])] == []


def found(user, bearing, kind, **options):
    return report_symptom(user, bearing, kind=kind, found_at=days_ago(3), **options)[0]


def gear_wear(user, bearing):
    """Within the 0.9 mm that this ring allows."""
    record_condition_check(user, bearing, kind="gear_wear", checked_at=days_ago(2), value_mm=Decimal("0.8"))


def unjudged_backlash(user, bearing):
    update_bearing(user, bearing, designation="061.27.0855.500.11.1503")  # not in the catalogue, so it has no module
    record_condition_check(user, bearing, kind="backlash", checked_at=days_ago(2), value_mm=Decimal(3))


def gear_limit(user, bearing):
    enter_gear_limit(user, bearing, kind="gear_wear", limit_mm=Decimal("0.5"), source="Manual")


def voided_measurement(user, bearing):
    void_record(user, measure(user, bearing, "3.10"), reason="Typo")


def voided_stop(user, bearing):
    void_record(user, found(user, bearing, "crack"), reason="Another crane")


def voided_bolts(user, bearing):
    check = record_service(user, bearing, task="bolt_check", done_at=timezone.now(), loose_bolts={"outer": [3]})[0]
    void_record(user, check, reason="Another crane")


def failed_gear_check(user, bearing):
    gear_limit(user, bearing)
    gear_wear(user, bearing)


def gear_over_a_later_limit(user, bearing):
    gear_wear(user, bearing)
    gear_limit(user, bearing)


def chosen_interval(user, bearing):
    choose_interval(user, bearing, task="wear_measurement", days=2, source="Insurer")


def corrected_registration(user, bearing):
    update_bearing(user, bearing, amusement_ride=True)
    measure(user, bearing, "1.70")
    update_bearing(user, bearing, amusement_ride=False)


def marked_broken_bolt(user, bearing):
    found(user, bearing, "broken_bolt", stops=True)
    record_service(user, bearing, task="bolt_replacement", done_at=days_ago(1), replaced_bolts={"outer": [3]})


def closed_seal(user, bearing):
    record_service(user, bearing, task="seal_check", done_at=days_ago(1), passed=False)
    follow_up(user, Finding.objects.get(), note="New seal", closes=True)


@pytest.mark.parametrize(
    ("trouble", "condition", "words"),
    [
        (voided_measurement, "attention", "a voided measurement would give “Limit reached”"),
        (voided_stop, "attention", "stopped the machine was voided: Crack"),
        (voided_bolts, "attention", "found loose bolts"),
        (unjudged_backlash, "attention", "no limit to judge it by"),
        (failed_gear_check, "attention", "Measured 0.80"),
        (gear_over_a_later_limit, "attention", "over its limit"),
        (chosen_interval, "attention", "measurement has fallen due"),
        (corrected_registration, "attention", "registration was corrected"),
        (marked_broken_bolt, "stop", ""),
        (closed_seal, "ok", ""),
    ],
)
def test_a_cause_arrives_as_one_finding_that_says_what_it_was(admin, tmp_path, trouble, condition, words):
    def make():
        machine = build.machine(admin, build.site("Quay"))
        bearing = build.bearing(admin, machine, installed_on=days_ago(10).date())
        measure(admin, bearing, ago=9, baseline=True)
        measure(admin, bearing, ago=5)
        assert build.status(bearing).condition == "ok"
        trouble(admin, bearing)

    before = round_trip(admin, tmp_path, make)
    assert (list(before.values()), conditions()) == ([condition], before)
    assert words in Finding.objects.get().detail
