from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest
import time_machine
from django.core.exceptions import ValidationError
from django.utils import timezone

from fleet.operations.meters import record_meter_reading
from inspections.mail.digests import digest_for
from inspections.planning.operations.spares import preserve_spare, store_spare
from inspections.planning.spare_list import spares_of
from inspections.upkeep.operations.intervals import choose_interval
from inspections.wear.operations.decisions import enter_limit
from selection.models.loads import loading_of
from selection.operations.loads import set_loads
from selection.operations.replace import replace_bearing
from selection.rules.loads import LoadCase, Loading
from tests import build

DV_B = {"maker": "DV-B", "designation": "K11.25.0855.810"}


def replace(user, bearing, **changes):
    today = bearing.machine.site.today()
    values = {"reason": "Worn out", "installed_on": today, "hours_at_installation": Decimal(90), **DV_B}
    return replace_bearing(user, bearing, **values | changes)


def test_the_successor_takes_position_and_loads_but_no_limit_and_starts_afresh(planner, bearing):
    loading = Loading("shiploader", cases=(LoadCase(200, 0, 150, "test"),))
    set_loads(planner, bearing, loading)
    enter_limit(planner, bearing, method="tilting_clearance", kind="increase", limit_mm=Decimal(2), source="Manual")
    for days in (3, 5):
        choose_interval(planner, bearing, task="gear_lubrication", days=days, source="Manual")
    build.measure(planner, bearing, "2.90", ago=1, hours=Decimal(88))
    new = replace(planner, bearing)
    assert (new.position, loading_of(new), loading_of(bearing)) == (bearing.position, loading, loading)
    assert (build.status(new).wear_status, build.status(new).limit_mm) == ("no_data", Decimal("1.5"))
    assert (build.task(new, "bolt_check").due_hours, build.task(new, "gear_lubrication").every_days) == (190, 5)
    assert (build.status(bearing).wear_status, bearing.retired_reason, bearing.tasks.count()) == (
        "limit_reached",
        "Worn out",
        0,
    )


@time_machine.travel(datetime(2026, 5, 20, 15, tzinfo=UTC))
def test_a_reading_from_the_morning_of_the_swap_still_counts(planner, machine):
    old = build.bearing(planner, machine)
    record_meter_reading(planner, machine, read_at=timezone.now() - timedelta(hours=8), hours=Decimal(88))
    new = replace(planner, old)
    assert (new.machine.hours_set_aside, build.task(new, "bolt_check").due_hours) == ([], 190)


@pytest.mark.parametrize("wrong", [{"hours_at_installation": 9000}, {"reason": " "}, {"installed_on": None}])
def test_a_refused_replacement_changes_nothing(planner, bearing, wrong):
    with pytest.raises(ValidationError) as refusal:
        replace(planner, bearing, **wrong)
    assert list(refusal.value.message_dict) == list(wrong)
    assert build.status(bearing).in_service
    assert bearing.machine.bearings.count() == 1


def test_a_spare_is_on_the_plan_and_in_the_digest_until_it_is_renewed(login, planner, site):
    spare, _ = store_spare(planner, site, preserved_on=build.days_ago(370).date(), serial="S-1", **DV_B)
    assert "(S-1)" in login(planner).get("/plan/").text
    assert "1 task overdue" in digest_for(planner, timezone.now()).subject
    preserve_spare(planner, spare, preserved_on=site.today())
    assert "(S-1)" not in login(planner).get("/plan/").text
    assert "(S-1)" in login(planner).get("/spares/").text
    assert digest_for(planner, timezone.now()) is None


def test_a_spare_is_fitted_once_through_the_api(planner, technician, site, machine, bearing):
    api = build.api(planner)
    spare = api.post("/api/v1/spares/", {"site": site.pk, "preserved_on": "2025-01-31", "serial": "S-1", **DV_B}).json()
    assert [one.lasts_until for one in spares_of(planner)] == [date(2026, 1, 31)]
    body = {
        "reason": "Worn",
        "installed_on": str(site.today()),
        "hours_at_installation": 90,
        "spare": spare["id"],
        **DV_B,
    }
    assert build.api(technician).post(f"/api/v1/bearings/{bearing.pk}/replace/", body).status_code == 403
    new = api.post(f"/api/v1/bearings/{bearing.pk}/replace/", body).json()
    assert (new["serial"], new["condition"], spares_of(planner)) == ("S-1", "no_data", [])
    assert api.get(f"/api/v1/spares/{spare['id']}/").json()["fitted_as"] == new["id"]
    assert list(api.post(f"/api/v1/bearings/{new['id']}/replace/", body).json()) == ["spare"]
