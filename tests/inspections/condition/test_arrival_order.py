"""Every status is a function of the accepted records, whatever order they arrived in."""

from datetime import timedelta
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.forms import model_to_dict
from django.utils import timezone
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from fleet.models import Machine
from fleet.operations.meters import record_meter_reading
from fleet.operations.records import void_record
from inspections.condition.operations.refresh import rebuild
from inspections.models import BearingStatus, Task
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.measurements import record_measurement
from tests import build

# Few days, so that records often share an instant; the hours on work are often at odds.
DAY = st.sampled_from([10, 40, 80, 120, 190])
HOURS = st.none() | st.integers(0, 1500)
READINGS = st.dictionaries(st.sampled_from("123"), st.decimals("0.1", "3", places=2), min_size=2)
METHOD = st.sampled_from(["tilting_clearance", "tilting_clearance", "axial_reduction"])
MEASUREMENT = st.fixed_dictionaries({"method": METHOD, "readings": READINGS, "baseline": st.booleans(), "hours": HOURS})
SERVICE = st.fixed_dictionaries({"task": st.sampled_from(["bolt_check", "raceway_lubrication"]), "hours": HOURS})
METER = st.fixed_dictionaries({"hours": st.integers(0, 900), "new_meter": st.booleans()})
VOIDED = st.sampled_from([False, False, False, True])
RECORDS = st.lists(st.tuples(DAY, st.one_of(MEASUREMENT, SERVICE, METER), VOIDED), min_size=4, max_size=8)


def stored():
    machine = Machine.objects.get()
    return (
        [model_to_dict(row, exclude=["stored_causes"]) for row in BearingStatus.objects.all()],
        # Their other facts are the records' ids.
        [[(one.code, one.since, one.facts.get("status")) for one in row.causes] for row in BearingStatus.objects.all()],
        [model_to_dict(row, exclude=["id"]) for row in Task.objects.order_by("task")],
        (machine.meter_hours, machine.meter_read_at, machine.hours_per_day, len(machine.hours_set_aside)),
    )


def send(user, bearing, records, installed):
    """Returns the records that were accepted: only a meter reading can be refused."""
    accepted = []
    for day, fields, voided in records:
        at = installed + timedelta(days=day)
        if "method" in fields:
            row, _ = record_measurement(user, bearing, measured_at=at, **fields)
        elif "task" in fields:
            row, _ = record_service(user, bearing, done_at=at, **fields)
        else:
            try:
                row, _ = record_meter_reading(user, bearing.machine, read_at=at, **fields)
            except ValidationError:
                continue
        if voided:
            void_record(user, row, reason="Mistake")
        accepted.append((day, fields, voided))
    return accepted


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(records=RECORDS, data=st.data())
def test_the_order_of_arrival_changes_nothing_and_a_rebuild_agrees(planner, machine, records, data):
    installed = timezone.now() - timedelta(days=200)

    def outcome(order):
        with transaction.atomic():
            accepted, result = send(planner, bearing, order, installed), stored()
            BearingStatus.objects.all().delete()
            Task.objects.all().delete()
            Machine.objects.update(meter_hours=None, meter_read_at=None, hours_per_day=None, hours_set_aside=[])
            rebuild()
            assert stored() == result
            transaction.set_rollback(True)
        return accepted, result

    with transaction.atomic():
        bearing = build.bearing(planner, machine, installed_on=installed.date(), hours_at_installation=Decimal(20))
        accepted, expected = outcome(records)
        again, result = outcome(data.draw(st.permutations(accepted)))
        assume(len(again) == len(accepted))
        assert result == expected
        transaction.set_rollback(True)
