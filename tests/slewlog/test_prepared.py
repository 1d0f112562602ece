import pytest

from fleet.models import Machine
from inspections.models import Measurement
from slewlog.prepared import MOST_KEYS, prepared
from tests import build


@prepared
def machines(ids):
    return Machine.objects.filter(pk__in=ids, description="").select_related("site").order_by("pk")


@prepared
def moments(ids):
    return Measurement.objects.filter(pk__in=ids).values_list("id", "measured_at", "wear_mm")


@pytest.mark.parametrize("count", [0, 1, 2, MOST_KEYS + 1])
def test_each_run_takes_its_own_keys_and_sees_fresh_rows(planner, site, count):
    made = [build.machine(planner, site, f"M{number}") for number in range(count + 1)]
    for wanted in (made[:-1], made[1:]):
        assert machines([one.pk for one in wanted]) == wanted
    Machine.objects.update(description="changed")
    assert machines([one.pk for one in made[1:]]) == []


def test_uuids_go_in_and_values_come_out_as_the_orm_gives_them(planner, bearing):
    for one in (build.measure(planner, bearing, "1.25", ago=1), build.measure(planner, bearing, "1.5")):
        assert moments([one.pk]) == [(one.pk, one.measured_at, one.wear_mm)]
