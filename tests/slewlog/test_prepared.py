import pytest

from fleet.models import Bearing, Machine
from inspections.models import BearingStatus, Measurement, Task
from slewlog.prepared import MOST_KEYS, prepared
from tests import build


@prepared
def machines(ids):
    return Machine.objects.filter(pk__in=ids, description="").select_related("site").order_by("pk")


@prepared
def moments(ids):
    return Measurement.objects.filter(pk__in=ids).values_list("id", "measured_at", "wear_mm")


@pytest.mark.parametrize("count", [0, 1, 2, 3])
def test_each_run_takes_its_own_keys_and_sees_fresh_rows(planner, site, count):
    made = [build.machine(planner, site, f"M{number}") for number in range(count + 1)]
    for wanted in (made[:-1], made[1:]):
        assert machines([one.pk for one in wanted]) == wanted
    Machine.objects.update(description="changed")
    assert machines([one.pk for one in made[1:]]) == []


def test_uuids_go_in_and_values_come_out_as_the_orm_gives_them(planner, bearing):
    for one in (build.measure(planner, bearing, "1.25", ago=1), build.measure(planner, bearing, "1.5")):
        assert moments([one.pk]) == [(one.pk, one.measured_at, one.wear_mm)]


def test_an_id_given_as_text_finds_its_row_and_spoils_no_later_run(machine):
    find = prepared(lambda ids: Machine.objects.filter(pk__in=ids))
    assert find([str(machine.pk)]) == find([machine.pk]) == [machine]


@pytest.mark.parametrize("others", [MOST_KEYS - 1, MOST_KEYS])
def test_the_last_of_many_keys_is_found(machine, others):
    assert machines([*range(-others, 0), machine.pk]) == [machine]


@pytest.mark.parametrize("model", [Bearing, BearingStatus, Task, Measurement])
def test_every_column_has_the_value_and_type_that_the_orm_gives(planner, bearing, model):
    build.measure(planner, bearing, baseline=True)
    plain = list(model.objects.order_by("pk").values_list())
    quick = prepared(lambda ids: model.objects.filter(pk__in=ids).order_by("pk").values_list())
    assert plain
    assert repr(quick(list(model.objects.values_list("pk", flat=True)))) == repr(plain)
