import pytest

from fleet.operations.records import void_record
from inspections.models.findings import Finding, FollowUp
from tests import build

HEAD = "site,machine,position,date,finding,detail,stops,closed,closing_note\n"
AT = "North Quay,Crane 1,Slew,2021-03-15"


@pytest.mark.parametrize(
    ("cells", "stopped"),
    [("crack,,no,,", True), ("noise,,yes,,", True), ("noise,,,,", False), ("crack,,,yes,Paint", False)],
)
def test_an_open_stop_stops_the_machine(load, slew, cells, stopped):
    assert load("findings", f"{HEAD}{AT},{cells}\n").added == 1
    assert build.status(slew).must_stop is stopped
    assert load("findings", f"{HEAD}{AT},{cells}\n").already_there == 1


def test_a_finding_that_a_service_raised_is_closed_and_not_doubled(load, slew, planner):
    load("services", f"site,machine,position,date,task,passed\n{AT},seal_check,no\n")
    assert load("findings", f"{HEAD}{AT},seal,Torn,,,\n").added == 0
    closing = f"{HEAD}{AT},seal,Torn,,yes,New seal\n"
    load("findings", closing)
    assert not Finding.objects.get().is_open
    void_record(planner, FollowUp.objects.get(), reason="Still torn")
    load("findings", closing)
    assert Finding.objects.get().is_open


def test_a_row_that_adds_a_stop_is_not_taken_for_a_finding_without_one(load, slew):
    for stops in ("no", "yes"):
        load("findings", f"{HEAD}{AT},noise,,{stops},,\n")
    assert build.status(slew).must_stop


@pytest.mark.parametrize(
    ("cells", "column"), [("crack,,,yes,", "closing_note"), ("crack,,,,Welded", "closed"), ("other,,,,", "detail")]
)
def test_a_row_that_leaves_its_state_in_doubt_is_refused(load, slew, cells, column):
    assert [problem.column for problem in load("findings", f"{HEAD}{AT},{cells}\n").problems] == [column]
