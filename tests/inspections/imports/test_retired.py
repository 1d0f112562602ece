from datetime import date

from fleet.models import Bearing

FILE = (
    "site,machine,position,maker,designation,installed_on,hours_at_installation,retired_on,retired_reason\n"
    "North Quay,Crane 1,Slew,Rothe Erde,061.25.0855.500.11.1503,2015-01-01,0,{},Worn\n"
)


def test_a_retired_bearing_and_its_history_can_follow_its_successor(load, slew):
    assert load("bearings", FILE.format("2020-01-01")).added == 1
    assert load("bearings", FILE.format("2020-01-01")).already_there == 1
    load("measurements", "site,machine,position,date,method,P1\nNorth Quay,Crane 1,Slew,2019-05-01,tilting,3.1\n")
    old = Bearing.objects.get(retired_on=date(2020, 1, 1), retired_reason="Worn")
    assert (old.status.wear_status, old.status.in_service) == ("limit_reached", False)
    assert Bearing.objects.get(retired_on=None).status.wear_status == "no_data"


def test_it_cannot_have_left_after_its_successor_came(load, slew):
    assert [problem.column for problem in load("bearings", FILE.format("2020-06-01")).problems] == ["retired_on"]
