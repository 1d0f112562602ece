from datetime import timedelta
from decimal import Decimal

import pytest
import time_machine
from django.core.management import call_command
from django.utils import timezone

from fleet.models import Machine, MeterReading
from fleet.operations.machines import create_machine, update_machine
from fleet.operations.meters import record_meter_reading
from fleet.operations.records import void_record
from fleet.operations.verify import first_fault
from fleet.rules.days import start_of
from inspections.background.sweep import sweep
from inspections.models.mail import Message
from inspections.models.telematics import FeedRow
from inspections.planning.operations.lay_ups import lay_up_machine
from inspections.telematics.operations.feeds import add_feed, change_feed
from inspections.telematics.operations.pulls import pull_due_feeds, pull_feed, try_feed
from slewlog.lanes import Lane
from tests import build
from tests.inspections.telematics.replies import fleet, row


@pytest.fixture
def clock():
    with time_machine.travel(timezone.now().replace(hour=12)) as traveller:
        yield lambda **span: traveller.shift(timedelta(**span))


@pytest.fixture
def pull(admin, feed, provider, crane, clock):
    def with_rows(*rows):
        provider.answers["/Fleet/1"] = fleet(*rows)
        return pull_feed(admin, feed)

    return with_rows


def told():
    return sorted(Message.objects.filter(kind=Message.Kind.CONNECTION).values_list("recipient__username", flat=True))


def states():
    return list(FeedRow.objects.values_list("state", flat=True))


def by_hand(planner, crane, hours, ago):
    record_meter_reading(planner, crane, read_at=build.days_ago(ago), hours=Decimal(hours))


def test_a_reading_is_made_once_marked_and_chained(pull, crane, bearing):
    given = row("137.23")
    assert (pull(given, row(5, pin="other")), pull(given, given)) == (1, 0)
    reading = MeterReading.objects.get()
    assert (reading.hours, reading.note) == (Decimal("137.23"), "From Quay telematics")
    assert reading.read_at.isoformat() == given["CumulativeOperatingHours"]["Datetime"]
    assert (str(reading.recorded_by), reading.recorded_by.is_active) == ("Meter feed", False)
    assert Machine.objects.get().meter_hours == Decimal("137.23")
    assert (first_fault(crane), states(), told()) == (None, ["ok"], [])


@pytest.mark.parametrize("field", ["pin", "SerialNumber", "EquipmentID"])
def test_any_of_the_three_ids_matches_whatever_its_case(pull, field):
    assert pull(row(**{"pin": "", field: " p1 "})) == 1


@pytest.mark.parametrize("ago", [1, None])
def test_a_voided_reading_does_not_come_back(pull, planner, clock, ago):
    given = row(ago=ago)
    pull(given)
    void_record(planner, MeterReading.objects.get(), reason="Wrong machine")
    clock(days=1)
    assert pull(given) == 0


def test_missing_hours_are_not_zero_and_are_mailed_after_a_week(pull, clock):
    assert (pull(row(None)), states(), told()) == (0, ["waiting"], [])
    clock(days=7)
    assert (pull(row(None)), states(), told()) == (0, ["quiet"], ["admin", "planner"])


def test_hours_with_no_time_do_not_keep_a_meter_looking_fresh(pull, clock):
    assert pull(row(ago=None)) == 1
    first = Machine.objects.get().meter_read_at
    for _day in range(9):
        clock(days=1)
        assert pull(row(ago=None)) == 0
    assert (Machine.objects.get().meter_read_at, states(), told()) == (first, ["quiet"], ["admin", "planner"])
    assert (pull(row(110, ago=None)), states()) == (1, ["ok"])


@pytest.mark.parametrize("hours", [90, 100])
def test_undated_hours_no_higher_than_those_typed_are_passed_over(pull, planner, crane, hours):
    by_hand(planner, crane, 100, ago=2)
    assert (pull(row(hours, ago=None)), states(), told()) == (0, ["waiting"], [])


def test_undated_hours_that_fall_are_a_contradiction(pull, clock):
    pull(row(100, ago=None))
    clock(days=1)
    assert (pull(row(3, ago=None)), states()) == (0, ["contradiction"])


def test_undated_hours_that_never_catch_up_are_a_contradiction(pull, planner, crane, clock):
    by_hand(planner, crane, 5000, ago=0)
    for day in range(8):
        pull(row(100 + day, ago=None))
        clock(days=1)
    assert (states(), told()) == (["contradiction"], ["admin", "planner"])


def test_hours_older_than_those_typed_take_their_place_in_time(pull, planner, crane):
    by_hand(planner, crane, 120, ago=1)
    assert (pull(row(100, ago=3)), Machine.objects.get().meter_hours, told()) == (1, 120, [])


def test_a_typed_reading_without_decimals_or_a_time_of_day_raises_no_alarm(pull, planner, crane, clock):
    by_hand(planner, crane, 100, ago=3)
    assert (pull(row(100.6, ago=3.1)), states()) == (1, ["ok"])
    assert (pull(row(100.4, ago=2.9)), states()) == (0, ["waiting"])
    record_meter_reading(planner, crane, read_at=start_of(crane.site.today(), crane.site.zone), hours=Decimal(128))
    assert (pull(row(120, ago=0.2)), states(), told()) == (0, ["waiting"], [])


@pytest.mark.parametrize(("hours", "ago"), [(40, 0), (900, 0), (110, -3)])
def test_a_contradiction_is_shown_and_mailed_once_until_it_has_ended(pull, planner, crane, login, hours, ago):
    by_hand(planner, crane, 100, ago=2)
    assert (pull(row(hours, ago)), pull(row(hours + 1, ago)), states()) == (0, 0, ["contradiction"])
    assert told() == ["admin", "planner"]
    assert f"{hours} h" in Message.objects.first().text
    assert f"{hours + 1} h" in login(planner).get(crane.get_absolute_url()).text
    assert (pull(row(105)), pull(row(hours, ago)), len(told())) == (1, 0, 4)


def test_a_row_with_an_old_time_is_quiet_unless_the_machine_is_laid_up(pull, planner, crane):
    assert (pull(row(ago=8)), states(), told()) == (1, ["quiet"], ["admin", "planner"])
    lay_up_machine(planner, crane, since=build.days_ago(7).date(), reason="Winter")
    pull(row(ago=8))
    assert states() == ["ok"]


def test_a_row_that_leaves_the_feed_goes_quiet(pull, clock, planner, crane):
    pull(row(), row(pin="other"))
    clock(days=7)
    pull()
    assert (states(), told()) == (["quiet"], ["admin", "planner"])
    update_machine(planner, crane, telematics_id="")
    pull()
    assert states() == []


@pytest.mark.parametrize("second", ["P1", "S1"])
def test_a_row_that_fits_two_machines_is_not_guessed(pull, admin, other_site, second):
    create_machine(admin, other_site, tag="Crane 2", telematics_id=second)
    assert (pull(row(SerialNumber="S1")), pull(row(SerialNumber="S1")), states()) == (0, 0, ["ambiguous"])
    assert (told(), "Crane 2 (South Quay)" in FeedRow.objects.get().detail) == (["admin"], True)


@pytest.mark.parametrize("other", [{"pin": "P1"}, {"pin": "P2", "EquipmentID": "P1"}])
def test_an_id_that_fits_two_rows_is_not_guessed(pull, other):
    assert (pull(row(), row(200, **other)), states(), told()) == (0, ["ambiguous"] * 2, ["admin"])


@pytest.mark.parametrize(("ids", "state"), [({"pin": "P1"}, "ok"), ({"pin": "P2", "EquipmentID": "P1"}, "ambiguous")])
def test_two_feeds_may_report_one_machine_but_not_share_an_id(pull, admin, provider, ids, state):
    pull(row(100, ago=1))
    provider.answers["/other"] = fleet(row(105, **ids))
    second = add_feed(admin, name="Second", url=f"{provider.url}/other")
    assert (pull_feed(admin, second), second.rows.get().state) == (state == "ok", state)


def test_an_archived_machine_or_one_with_no_meter_takes_no_reading(pull, planner, crane):
    update_machine(planner, crane, has_meter=False)
    assert (pull(row()), states()) == (0, ["not_taken"])
    Machine.objects.update(has_meter=True, archived_at=timezone.now())
    assert (pull(row()), states(), told()) == (0, ["unmatched"], [])


def test_a_pull_that_is_refused_after_a_test_uses_the_tests_rows(admin, feed, provider, crane):
    provider.answers["/Fleet/1"] = lambda request: fleet(row()) if len(provider.requests) == 1 else (429, "", {})
    try_feed(admin, feed)
    assert (MeterReading.objects.count(), pull_due_feeds(timezone.now()), len(provider.requests)) == (0, 0, 1)
    assert (pull_feed(admin, feed), feed.state, told()) == (1, "waiting", [])
    assert feed.next_pull_at - feed.tried_at == timedelta(minutes=16)


def test_the_providers_own_wait_is_kept(admin, feed, provider):
    provider.answers["/Fleet/1"] = (429, "", {"Retry-After": "7200"})
    pull_feed(admin, feed)
    assert feed.next_pull_at - feed.tried_at == timedelta(hours=2)


@pytest.mark.parametrize(("status", "at_once"), [(401, True), (302, True), (403, False), (429, False), (503, False)])
def test_a_failing_feed_is_mailed_once(pull, admin, feed, provider, clock, login, status, at_once):
    provider.answers["/Fleet/1"] = (status, "", {})
    pull_feed(admin, feed)
    assert told() == ["admin"] * at_once
    for _try in range(2):
        clock(hours=6)
        pull_feed(admin, feed)
    assert (told(), feed.state) == (["admin"], "failing")
    assert "is failing" in login(admin).get("/").text
    pull(row())
    assert "is failing" not in login(admin).get("/").text


def test_the_slow_lane_pulls_once_a_day(clock, admin, feed, provider, crane):
    provider.answers["/Fleet/1"] = lambda request: fleet(row(100 + len(provider.requests)))
    assert (sweep(Lane.ALERTS), provider.requests) == ([], [])
    for _turn in range(8):
        assert sweep(Lane.REPORTS) == []
        clock(hours=6)
    assert MeterReading.objects.count() == len(provider.requests) == 3  # at once, and then each night
    change_feed(admin, feed, enabled=False)
    clock(days=2)
    assert (sweep(Lane.REPORTS), len(provider.requests)) == ([], 3)


def test_remind_pulls_what_is_due(feed, provider, crane, capsys, monkeypatch):
    monkeypatch.setattr("inspections.management.commands.remind.start", lambda: None)
    provider.answers["/Fleet/1"] = fleet(row())
    call_command("remind")
    call_command("remind")
    assert ("Readings from feeds: 1," in capsys.readouterr().out, len(provider.requests)) == (True, 1)
