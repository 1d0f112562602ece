"""Procedures and their readings, into and out of files."""

from decimal import Decimal

import pytest

from fleet.models import Bearing
from inspections.models import BearingStatus, Measurement
from inspections.models.procedures import Procedure
from inspections.wear.operations.decisions import assume_baseline
from inspections.wear.operations.procedures import create_procedure, give_procedure, revise_procedure
from tests import build
from tests.inspections.exports.test_never_greener import round_trip
from tests.inspections.wear.manuals import CATERPILLAR, CIRCULAR, MACGREGOR, MITSUBISHI, VERTICAL

BEARINGS = "site,machine,position,maker,designation,installed_on,hours_at_installation,{}\n"
BEARING = "North Quay,EX-1,Swing,not known,not known,not known,not known,{}\n"


def readings(quantity, *values, column="quantity", unit="mm"):
    rows = (f"North Quay,Crane 1,Slew,2024-03-18,{quantity},Front,{value},{unit}\n" for value in values)
    return f"site,machine,position,date,{column},point,value,unit\n" + "".join(rows)


@pytest.fixture
def excavator(planner, slew):
    give_procedure(planner, slew, procedure=create_procedure(planner, **CATERPILLAR))
    return slew


@pytest.mark.parametrize("column", ["quantity", "method"])
def test_rows_of_one_point_are_averaged_and_kept(load, excavator, column):
    content = readings("Vertical Movement", "2.8", "2.9", "3.05", column=column)
    assert [load("measurements", content).added for _ in range(2)] == [1, 0]
    taken = Measurement.objects.get()
    assert (taken.status, taken.procedure_version.number, taken.too_few_readings) == ("plan_replacement", 1, False)
    assert list(taken.readings.values_list("point", "value_mm", "raw")) == [
        ("front", Decimal("2.91667"), "2.8 2.9 3.05")
    ]


def test_an_old_sheet_with_only_the_mean_in_inches_is_judged(load, excavator):
    load("measurements", readings(CIRCULAR, "0.55", unit="in"))
    taken = Measurement.objects.get()
    assert (taken.status, taken.wear_mm, taken.too_few_readings) == ("limit_reached", Decimal("13.97"), True)


def test_more_rows_than_the_manual_averages_are_refused(load, excavator):
    [problem] = load("measurements", readings(VERTICAL, "3.1", "3.1", "3.1", "1.0")).problems
    assert (problem.row, Measurement.objects.count()) == (5, 0)


def test_a_quantity_of_another_procedure_is_refused_and_an_unknown_one_asked_about(load, planner, excavator):
    create_procedure(planner, **MACGREGOR)
    [problem] = load("measurements", readings("Difference A", "1")).problems
    assert "It has: vertical movement, circular movement." in problem.message
    [question] = load("measurements", readings("Vert. mvt", "1")).questions
    assert "Vertical movement" in dict(question.options).values()


def test_a_bearing_takes_a_procedure_by_its_name(load, planner):
    content = BEARINGS.format("procedure") + BEARING.format("caterpillar 330-D")
    assert "Enter it under Procedures first" in load("bearings", content).problems[0].message
    procedure = create_procedure(planner, **CATERPILLAR)
    assert [load("bearings", content).added for _ in range(2)] == [1, 0]
    assert BearingStatus.objects.get().procedure_version == procedure.current


@pytest.mark.parametrize(
    "cell", ["x", "[]", "[" * 3000, '{"given": [{}], "assumed": []}', '{"given": [3], "assumed": []}']
)
def test_a_spoilt_definition_is_refused_by_row_and_column(load, site, cell):
    quoted = '"{}"'.format(cell.replace('"', '""'))
    [problem] = load("bearings", BEARINGS.format("procedure_definition") + BEARING.format(quoted)).problems
    assert (problem.row, problem.column, Bearing.objects.count()) == (2, "procedure_definition", 0)


def test_procedures_and_raw_readings_move_to_an_empty_installation(admin, tmp_path):
    def wear():
        figures = BearingStatus.objects.order_by("machine__tag").values_list("wear_status", "wear_mm", "limit_mm")
        return list(figures), sorted(Measurement.objects.values_list("method", "readings__raw", "too_few_readings"))

    def make():
        site = build.site("Yard")
        rings = [build.bearing(admin, build.machine(admin, site, tag), maker="", designation="") for tag in "ABCD"]
        shared, revised = (
            create_procedure(admin, **CATERPILLAR, steps='Lift.\n"Zero", then read.'),
            create_procedure(admin, **MACGREGOR),
        )
        for ring, procedure in zip(
            rings, (shared, shared, revised, create_procedure(admin, **MITSUBISHI)), strict=True
        ):
            give_procedure(admin, ring, procedure=procedure)
        for ring, values in zip(rings, (["2.8", "2.9", "3.05"], ["1.5", "1.5"]), strict=False):
            build.measure(admin, ring, method="", quantity=VERTICAL, readings={"front": list(map(Decimal, values))})
        for name in ("Difference A", "Difference B"):
            build.measure(admin, rings[2], method="", quantity=name, readings=dict.fromkeys(MACGREGOR["points"], 2))
        revise_procedure(admin, revised, reason="Dropped", quantities=MACGREGOR["quantities"][1:])
        assume_baseline(admin, rings[3], quantity="tilt", assumed_mm=Decimal("0.1"), source="Yard's record")
        build.measure(admin, rings[3], "2.5", method="", quantity="tilt")
        before.append(wear())

    before = []
    round_trip(admin, tmp_path, make)
    assert [wear()] == before
    assert [status for status, *_ in wear()[0]] == ["plan_replacement", "ok", "ok", "watch"]
    assert BearingStatus.objects.get(machine__tag="C").awaits_manager
    assert Procedure.objects.filter(versions__model="330D").count() == 1
