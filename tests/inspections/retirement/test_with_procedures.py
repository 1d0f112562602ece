from decimal import Decimal

import pytest
from django.core.management import call_command

from fleet.operations.deleting import delete_machine
from fleet.operations.ledger import chain_head
from fleet.operations.verify import lost_heads
from inspections.models.procedures import GivenProcedure, Procedure
from inspections.retirement.operations.moving import move_late_records
from inspections.wear.operations.measurements import record_measurement
from inspections.wear.operations.procedures import create_procedure, give_procedure
from tests import build
from tests.inspections.retirement.test_retirement import replace


@pytest.fixture(autouse=True)
def _following(planner, bearing):
    play = {"name": "Play", "kind": "absolute", "limit_mm": Decimal(3), "repeats": 3}
    procedure = create_procedure(planner, make="Acme", model="X", source="Manual", points=["Front"], quantities=[play])
    give_procedure(planner, bearing, procedure=procedure)


def test_a_moved_measurement_keeps_its_raw_readings(planner, bearing):
    raw = [Decimal("3.1"), Decimal("3.2"), Decimal("3.3")]
    record_measurement(planner, bearing, quantity="Play", measured_at=build.days_ago(3), readings={"Front": raw})
    new = replace(planner, bearing)
    move_late_records(planner, bearing)
    assert (new.measurement_records.get().readings.get().raw_mm, build.status(new).condition) == (raw, "limit_reached")


def test_a_procedure_does_not_keep_a_mistaken_machine(planner, machine):
    kept = [(machine.pk, chain_head(machine.pk))]
    delete_machine(planner, machine)
    assert (GivenProcedure.objects.count(), Procedure.objects.count(), lost_heads(kept)) == (0, 1, [])
    call_command("verify")
