from datetime import timedelta
from decimal import Decimal

import pytest

from fleet.models import Bearing, Machine, Site
from fleet.operations.bearings import retire_bearing
from fleet.pages.bearings_form import initial_from
from inspections.findings.operations.gear_limits import enter_gear_limit
from inspections.models import Service
from inspections.registration.operations import add_sisters
from inspections.upkeep.operations.intervals import choose_interval
from inspections.wear.operations.decisions import enter_limit
from inspections.wear.operations.procedures import create_procedure, give_procedure
from inspections.wear.suggestions import procedure_of
from tests import build

ADDRESS = "/machines/register/"
LEAST = {
    **{"tag": "EX-1", "make": "Caterpillar", "model": "330D", "wear_test": "none"},
    **{"maker": "unknown", "fitted_new": "unknown", "position": "Slew", "duty": "normal"},
}
ROTHE_ERDE = {"maker": "Rothe Erde", "designation": "061.25.0855.500.11.1503"}


@pytest.fixture
def register(login, planner, site):
    return lambda **typed: login(planner).post(ADDRESS, {"site": site.pk, **LEAST, **typed}, follow=True)


@pytest.fixture
def procedure(planner):
    quantities = [{"name": "Vertical movement", "kind": "absolute", "limit_mm": Decimal(3)}]
    return create_procedure(
        planner, make="Caterpillar", model="330D", source="Manual", points=["1"], quantities=quantities
    )


def test_a_ring_fitted_in_2014_shows_nothing_made_up(register):
    page = register(**ROTHE_ERDE, amusement_ride="no", installed_on="2014-05-01", hours_at_installation=0, hours=14000)
    assert "No record yet" in page.text
    assert [words for words in ("h over", "Not since installation", "Take a baseline") if words in page.text] == []


def test_the_last_services_become_records(register, site):
    day = site.today() - timedelta(days=40)
    register(hours=9000, greased=day, gear_greased="on", bolts_checked=day, bolts_checked_hours=8800)
    assert {service.task for service in Service.objects.all()} == {
        "raceway_lubrication",
        "gear_lubrication",
        "bolt_check",
    }
    bolts = build.task(Bearing.objects.get(), "bolt_check")
    assert (bolts.last_done_on, bolts.due_hours, bolts.status) == (day, 9300, "ok")


def test_a_stored_procedure_is_given_at_once(register, procedure):
    register(wear_test=f"procedure-{procedure.pk}")
    assert procedure_of(Bearing.objects.get()) == procedure


@pytest.mark.parametrize(
    ("ring", "asked"),
    [
        (ROTHE_ERDE, {"amusement_ride"}),
        ({"maker": "Liebherr", "designation": "KUD02130-050VA15-900-000"}, {"amusement_ride", "preloaded"}),
    ],
)
def test_only_answers_that_change_a_limit_are_needed(register, ring, asked):
    assert set(register(**ring).context["form"].errors) == asked


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("site_name", {"site_name": "north quay"}),
        ("year_built", {"year_built": 14}),
        ("wear_test", {"wear_test": "procedure-999"}),
        ("greased", {"greased": "2013-01-01", "installed_on": "2014-05-01"}),
        ("bolts_checked", {"bolts_checked": "2999-01-01"}),
        ("bolts_checked_hours", {"bolts_checked": "2020-01-01", "bolts_checked_hours": 900, "hours": 100}),
        ("hours", {"installed_on": "2014-05-01", "hours_at_installation": 900, "hours": 100}),
    ],
)
def test_a_refusal_stores_nothing_and_loses_nothing(register, field, typed):
    page = register(**{"site": "new", "site_name": "Quarry", "time_zone": "UTC", "machine_serial": "CAT-77"} | typed)
    assert list(page.context["form"].errors) == [field]
    assert (Site.objects.count(), Machine.objects.count(), 'value="CAT-77"' in page.text) == (1, 0, True)


def test_an_unknown_ring_can_be_identified_later(register, client):
    register()
    ring = Bearing.objects.get()
    form = client.get(f"/bearings/{ring.pk}/edit/").context["form"]
    assert (form["maker"].value(), form["amusement_ride"].value()) == ("unknown", None)
    client.post(
        f"/bearings/{ring.pk}/edit/",
        LEAST | ROTHE_ERDE | {"fitted_new": "no", "preloaded": "no", "amusement_ride": "no"},
    )
    assert build.status(ring).limit_mm == Decimal("2.6")


def test_every_page_of_an_unknown_ring_opens(register, client):
    register(no_meter="on", estimated_hours_per_week=20)
    ring = Bearing.objects.get()
    for address in (ring.get_absolute_url(), ring.machine.get_absolute_url(), "/", f"/sites/{ring.machine.site_id}/"):
        page = client.get(address)
        links = {
            link.split('"')[0]
            for link in page.text.split('href="')[1:]
            if link.startswith(("/bearings/", "/machines/"))
        }
        assert {
            link: code for link in links if "pdf" not in link and (code := client.get(link).status_code) >= 500
        } == {}


def test_sisters_share_the_type_and_nothing_of_the_past(login, planner, machine, procedure):
    ring = build.bearing(planner, machine, serial="A-1", amusement_ride=True)
    give_procedure(planner, ring, procedure=procedure)
    enter_limit(planner, ring, method="tilting_clearance", kind="increase", limit_mm=Decimal(1), source="Manual")
    build.measure(planner, ring)
    typed = {"tags": "Crane 2, Crane 3", "site": machine.site_id, "with_decisions": "on"}
    login(planner).post(f"/machines/{machine.pk}/sisters/", typed)
    sisters = Bearing.objects.exclude(pk=ring.pk)
    assert [sister.machine.tag for sister in sisters] == ["Crane 2", "Crane 3"]
    for sister in sisters:
        assert (sister.designation, sister.amusement_ride, procedure_of(sister)) == (ring.designation, True, procedure)
        assert (sister.serial, sister.installed_on, build.status(sister).condition) == ("", None, "no_data")
        assert sister.enteredlimit_records.get().limit_mm == 1


@pytest.mark.parametrize("is_replaced", [False, True])
def test_sisters_get_the_positions_gear_limits_and_fixed_calendar(planner, machine, site, is_replaced):
    ring, first_day = build.bearing(planner, machine), site.today() + timedelta(days=9)
    enter_gear_limit(planner, ring, kind="backlash", limit_mm=Decimal("0.2"), source="Manual")
    choose_interval(planner, ring, task="bolt_check", months=1, fixed_from=first_day, source="Manual")
    if is_replaced:
        retire_bearing(planner, ring, retired_on=site.today(), reason="Worn")
        build.bearing(planner, machine, installed_on=site.today())
    [sister] = add_sisters(planner, machine, tags=["Crane 2"])
    copy = sister.bearings.get()
    assert list(copy.gearlimit_records.values_list("kind", "limit_mm")) == [("backlash", Decimal("0.2"))]
    assert list(copy.intervals.values_list("task", "months", "fixed_from")) == [("bolt_check", 1, first_day)]


def test_a_second_ring_needs_only_the_answers_that_change_its_limit(login, planner, machine):
    client, address = login(planner), f"/bearings/new/?machine={machine.pk}"
    typed = {**ROTHE_ERDE, "machine": machine.pk, "position": "Jib", "duty": "normal", "fitted_new": "no"}
    assert list(client.post(address, typed).context["form"].errors) == ["amusement_ride"]
    assert client.post(address, typed | {"amusement_ride": "no"}).status_code == 302
    shown = initial_from(Bearing.objects.get())
    assert (shown["amusement_ride"], "preloaded" in shown) == ("no", False)


def test_a_ring_that_was_never_measured_says_so_once(register):
    page = register()
    assert "The wear has never been measured" in page.text
    assert "no record yet of a complete wear measurement" not in page.text


@pytest.mark.parametrize("tags", ["A\ncrane 1", "A\nB\na", "A\n" + "x" * 101, ",", ",".join(map(str, range(101)))])
def test_one_bad_tag_adds_no_sister(login, planner, machine, tags):
    page = login(planner).post(f"/machines/{machine.pk}/sisters/", {"tags": tags, "site": machine.site_id})
    assert (list(page.context["form"].errors), Machine.objects.count()) == (["tags"], 1)
