"""Random honest actions on a ring that is truly worn. No manager confirms anything, so nothing may make it green.

The model knows only what was recorded, and none of the product's rules. SLEWLOG_PLAYS=2000 plays for longer.
"""

import os
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import time_machine
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from fleet.models import Machine
from fleet.operations.bearings import retire_bearing, update_bearing
from fleet.operations.machines import update_machine
from fleet.operations.records import void_record
from inspections.condition.operations.stale import stale_statuses
from inspections.planning.operations.lay_ups import lay_up_machine
from inspections.planning.work_plan import current_lay_up
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations import decisions
from inspections.wear.operations.measurements import record_measurement
from tests import build

START = datetime(2030, 6, 1, 12, tzinfo=UTC)
TILTING, AXIAL = "tilting_clearance", "axial_reduction"
# What point 1 reads when new and when worn. The others stay as new.
READINGS = {TILTING: (Decimal("0.3"), Decimal("3.5")), AXIAL: (Decimal(12), Decimal(8))}
AGO = st.sampled_from([0, 0, 1, 10, 25])  # how late a record arrives
PICK = st.integers(0, 9)
BOLT_CAUSES = {"bolts_loose", "bolts_stop", "unconfirmed_voided_bolts"}
ROUTINE_CAUSES = {"measurement_overdue", "bolt_check_overdue", "meter_unread", "point_missing", "open_finding"}


@dataclass
class BoltCheck:
    record: object
    at: datetime
    loose: int


class WornRing(RuleBasedStateMachine):
    def __init__(self, user, sites, clock, seen):
        super().__init__()
        self.user, self.sites, self.clock, self.seen = user, sites, clock, seen
        self.undo = transaction.atomic()
        self.undo.__enter__()
        clock.move_to(START)
        self.records, self.measurements, self.bolt_checks = [], [], []
        self.worn_at = {}  # when each measurement that shows the wear was taken
        self.cranes = 0

    def teardown(self):
        try:
            assert [fault for machine in Machine.objects.all() for fault in stale_statuses(machine)] == []
        finally:
            transaction.set_rollback(True)
            self.undo.__exit__(None, None, None)

    def fit(self, age, serial):
        self.cranes += 1
        self.machine = build.machine(self.user, self.sites[0], f"Crane {self.cranes}")
        self.ring = build.bearing(self.user, self.machine, installed_on=build.days_ago(age).date(), serial=serial)
        self.bolt_checks = []  # a new joint
        self.check_bolts(0, 0)

    def moment(self, ago):
        self.clock.shift(timedelta(minutes=1))
        return max(build.days_ago(ago), datetime.combine(self.ring.installed_on, START.timetz()) - timedelta(hours=12))

    def take(self, at, first, points="1234", **options):
        readings = {point: first if point == "1" else self.new_mm for point in points}
        record, _ = record_measurement(
            self.user, self.ring, method=self.method, measured_at=at, readings=readings, **options
        )
        self.records.append(record)
        self.measurements.append(record)
        if readings.get("1") == self.worn_mm:
            self.worn_at[record] = at

    def decide(self, operation, *subject, **fields):
        self.moment(0)
        self.records.append(operation(self.user, *subject or [self.ring], **fields)[0])

    @initialize(
        age=st.sampled_from([40, 400, 4000]),
        has_baseline=st.booleans(),
        method=st.sampled_from([TILTING, AXIAL]),
        wear_known=st.sampled_from([True, True, False]),
    )
    def register(self, age, has_baseline, method, wear_known):
        """It looks sound at first: its wear came after its last measurement, and before any that follows."""
        self.method, (self.new_mm, self.worn_mm) = method, READINGS[method]
        self.fit(age, "A-17")
        if has_baseline or method == AXIAL:
            self.take(build.days_ago(age), self.new_mm, baseline=True)
        self.take(build.days_ago(30), self.new_mm)
        assert build.status(self.ring).condition == "ok"
        if wear_known:
            self.measure(1, "1234", False)

    @rule(ago=AGO, points=st.sampled_from(["1234", "1234", "1", "234"]), baseline=st.booleans())
    def measure(self, ago, points, baseline):
        self.take(self.moment(ago), self.worn_mm, points, baseline=baseline)

    @rule(ago=AGO, loose=st.sampled_from([0, 0, 1, 28]))
    def check_bolts(self, ago, loose):
        at, bolts = self.moment(ago), {"outer": range(1, loose + 1)}
        record, _ = record_service(
            self.user, self.ring, task="bolt_check", done_at=at, hours=Decimal(0), loose_bolts=bolts
        )
        self.records.append(record)
        self.bolt_checks.append(BoltCheck(record, at, loose))

    @rule(pick=PICK)
    def void(self, pick):
        self.moment(0)
        void_record(self.user, self.records[-1 - pick % len(self.records)], reason="Mistake")

    @precondition(lambda self: self.worn_at)
    @rule(retyped=st.sampled_from(["", "as worn", "as new"]))
    def void_and_retype_the_bad_news(self, retyped):
        record, at = max(self.worn_at.items(), key=lambda item: item[1])
        void_record(self.user, record, reason="Cannot be right")
        if retyped and record.bearing == self.ring and at.date() >= self.ring.installed_on:
            self.take(at, self.worn_mm if retyped == "as worn" else self.new_mm)

    @rule(limit=st.sampled_from(["1", "5", "15"]), kind=st.sampled_from(["increase", "absolute"]))
    def enter_limit(self, limit, kind):
        kind = kind if self.method == TILTING else "increase"
        self.decide(decisions.enter_limit, method=self.method, kind=kind, limit_mm=Decimal(limit), source="Manual")

    @rule(as_worn=st.booleans())
    def assume_baseline(self, as_worn):
        assumed = self.worn_mm if as_worn else self.new_mm
        self.decide(decisions.assume_baseline, method=self.method, assumed_mm=assumed, source="Certificate")

    @rule()
    def accept_baselines(self):
        for one in self.measurements:
            if one.baseline and not one.voided_at:
                self.decide(decisions.accept_baseline, one, source="Stood idle")

    @rule(points=st.sampled_from(["1234", "234", "1"]), reverses=st.booleans())
    def change_plan(self, points, reverses):
        grows = reverses and self.method == AXIAL
        self.decide(decisions.set_measuring_plan, method=self.method, points=points, gauge_grows=grows)

    @rule(task=st.sampled_from(["wear_measurement", "bolt_check"]), for_site=st.booleans())
    def stretch_interval(self, task, for_site):
        scope = self.machine.site if for_site else self.ring
        self.decide(choose_interval, scope, task=task, months=120, source="Manual")

    @rule(what=st.sampled_from(["installed_on", "type", "serial", "position"]))
    def correct_registration(self, what):
        changes = {
            "installed_on": {"installed_on": max(self.ring.installed_on, build.days_ago(26).date())},
            "type": {"designation": "011.35.2220.000.11.1503"},
            "serial": {"serial": "a 17"},
            "position": {"position": "Main slew"},
        }
        update_bearing(self.user, self.ring, **changes[what])

    @rule()
    def lay_up(self):
        if not current_lay_up(self.machine):
            self.decide(lay_up_machine, self.machine, since=self.machine.site.today(), reason="No work")

    @rule()
    def move(self):
        update_machine(self.user, self.machine, site=self.sites[self.machine.site == self.sites[0]])

    @precondition(lambda self: self.cranes < 3)
    @rule(retired=st.booleans(), age=st.sampled_from([0, 5000]), hides_wear=st.booleans())
    def refit(self, retired, age, hides_wear):
        """The old fitting may stay on the books, the date may be wrong, and the first reading may miss the wear."""
        # A gap shows wear only against an earlier one, and two rings in service do not share their readings.
        if retired or self.method == AXIAL:
            retire_bearing(self.user, self.ring, retired_on=self.machine.site.today(), reason="Moved")
        self.fit(age, "A17")
        self.take(
            self.moment(0), self.new_mm if hides_wear else self.worn_mm, "234" if hides_wear else "1234", baseline=True
        )

    @rule(days=st.sampled_from([1, 22, 200, 800]), keeps_up=st.booleans())
    def let_time_pass(self, days, keeps_up):
        self.clock.shift(timedelta(days=days))
        if keeps_up:
            self.check_bolts(0, 0)

    def wear_is_on_record(self):
        """A voided measurement may be answered by a later one of as many points."""
        return any(not record.voided_at or not self.is_answered(record, at) for record, at in self.worn_at.items())

    def is_answered(self, voided, at):
        return any(
            one.bearing == voided.bearing
            and not one.voided_at
            and one.measured_at > at
            and len(one.point_values) >= len(voided.point_values)
            for one in self.measurements
        )

    def bolts_are_loose(self):
        tight = [one.at for one in self.bolt_checks if not one.loose and not one.record.voided_at]
        return any(
            not any(at > one.at and (one.loose == 1 or (at.date() - one.at.date()).days >= 21) for at in tight)
            for one in self.bolt_checks
            if one.loose
        )

    def is_forgotten(self):
        ages = [timezone.now() - one.measured_at for one in self.measurements if not one.voided_at]
        return min(ages, default=timedelta.max) > timedelta(days=732)

    @invariant()
    def is_not_green_against_the_records(self):
        status = build.status(self.ring)
        codes = {cause.code for cause in status.causes_at(timezone.now())}
        assert (status.condition == "ok") == (not codes)
        # Each needs a cause of its own: a task that happens to be overdue must not cover for a broken rule.
        assert not self.wear_is_on_record() or codes - BOLT_CAUSES - ROUTINE_CAUSES
        assert not self.bolts_are_loose() or codes & BOLT_CAUSES
        assert not self.is_forgotten() or codes
        self.seen.add(status.condition)


def test_a_worn_ring_is_never_green(db):
    sites, seen = [build.site("North Quay"), build.site("South Quay")], set()
    user = build.person("planner", *sites)
    plays = int(os.environ.get("SLEWLOG_PLAYS", 40))
    options = settings(max_examples=plays, stateful_step_count=8, suppress_health_check=list(HealthCheck))
    with time_machine.travel(START, tick=False) as clock:
        run_state_machine_as_test(lambda: WornRing(user, sites, clock, seen), settings=options)
    assert {"attention", "limit_reached"} <= seen
