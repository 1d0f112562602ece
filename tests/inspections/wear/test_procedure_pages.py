from decimal import Decimal
from uuid import uuid4

import pytest

from fleet.operations.machines import create_machine
from inspections.models import Measurement
from inspections.models.procedures import Procedure
from inspections.reports.bearing import bearing_report
from inspections.reports.fleet_work import count_work
from inspections.reports.rules import LATE, ON_TIME
from inspections.wear.operations.measurements import record_measurement
from inspections.wear.operations.procedures import create_procedure, give_procedure, revise_procedure
from inspections.wear.rules.starting_points import starting_points
from tests import build
from tests.inspections.wear.manuals import CATERPILLAR, CIRCULAR, MITSUBISHI, VERTICAL
from tests.pdfs import pdf_text


@pytest.fixture
def procedure(planner, bearing):
    made = create_procedure(planner, **CATERPILLAR, steps="Lift the <front>.")
    give_procedure(planner, bearing, procedure=made)
    return made


def as_shown(client, address):
    """What a browser would send if nothing were typed."""
    values = {field.name: field.value() for field in client.get(address).context["form"]}
    return {name: value for name, value in values.items() if value is not None and value is not False}


@pytest.mark.parametrize("start", starting_points().values(), ids=starting_points())
def test_each_starting_point_shows_its_doubts_and_needs_confirming(login, planner, start):
    client, address = login(planner), f"/procedures/new/?start={start.key.replace('+', '%2B')}"
    assert all(doubt in client.get(address).text for doubt in start.doubts)
    typed = as_shown(client, address) | {"points": "1, 2", "model": "Ours"}
    assert list(client.post(address, typed).context["form"].errors) == ["checked"]
    assert client.post(address, typed | {"checked": "on"}).status_code == 302
    version = Procedure.objects.get().current
    assert (tuple(version.quantities), version.points) == (start.quantities, ["1", "2"])


def test_a_half_filled_quantity_is_named_and_nothing_typed_is_lost(login, planner):
    client = login(planner)
    typed = as_shown(client, "/procedures/new/") | {"make": "A", "model": "B", "source": "C", "points": "1"}
    page = client.post("/procedures/new/", typed | {"name_0": "tilt", "limit_mm_0": "2", "name_2": "sway"})
    assert (list(page.context["form"].errors), 'value="sway"' in page.text) == (["limit_mm_2"], True)


def test_a_change_in_inches_leaves_the_other_figures_alone_and_never_overwrites_a_colleagues(login, planner, procedure):
    planner.units = "imperial"
    planner.save()
    client, address = login(planner), f"/procedures/{procedure.pk}/edit/"
    typed = as_shown(client, address) | {"reason": "New edition", "limit_mm_1": "0.5"}
    client.post(address, typed)
    assert [one.limit_mm for one in Procedure.objects.get().current.quantities] == [3, Decimal("12.7")]
    assert "changed this procedure meanwhile" in client.post(address, typed | {"steps": "Other"}).text
    assert "superseded" in client.get(f"/procedures/{procedure.pk}/?version=1").text
    assert client.get(f"/procedures/{procedure.pk}/?version=9").status_code == 404


def test_it_is_given_to_the_ticked_machines_of_its_model(login, planner, site, procedure):
    machines = (create_machine(planner, site, tag=tag, make="Caterpillar", model="330D") for tag in "AB")
    ticked, unticked = (build.bearing(planner, machine) for machine in machines)
    client = login(planner)
    assert "2 bearings on machines of this model do not follow it" in client.get(procedure.get_absolute_url()).text
    client.post(f"/procedures/{procedure.pk}/give/", {"bearings": [ticked.pk]})
    assert [build.status(one).procedure_version for one in (ticked, unticked)] == [procedure.current, None]
    client.post(f"/bearings/{ticked.pk}/procedure/", {"procedure": "none"})
    assert build.status(ticked).procedure_version is None


def test_the_whole_test_is_recorded_once_under_the_version_that_the_page_showed(login, planner, bearing, procedure):
    client, address = login(planner), f"/bearings/{bearing.pk}/measure/"
    typed = as_shown(client, address) | {"id": uuid4(), "hours": "100"}
    assert "Enter at least one reading" in client.post(address, typed).text
    revise_procedure(planner, procedure, reason="New edition", quantities=CATERPILLAR["quantities"][::-1])
    typed |= {f"value_0_0_{number}": "1.5" for number in "123"} | {f"value_1_0_{number}": "5" for number in "1234"}
    assert [client.post(address, typed).status_code for _ in range(2)] == [302, 302]
    taken = {one.quantity: (one.wear_mm, one.procedure_version.number) for one in Measurement.objects.all()}
    assert taken == {VERTICAL: (Decimal("1.5"), 1), CIRCULAR: (5, 1)}


def test_a_slipped_decimal_point_is_not_averaged_away_unasked(login, planner, bearing, procedure):
    client, address = login(planner), f"/bearings/{bearing.pk}/measure/"
    assert "far apart" not in client.get(address).text
    typed = as_shown(client, address) | {"value_0_0_1": "0.29", "value_0_0_2": "2.9", "value_0_0_3": "3.05"}
    page = client.post(address, typed)
    assert (list(page.context["form"].errors), Measurement.objects.count()) == (["value_0_0_1"], 0)
    assert 'name="spread_is_right"' in page.text
    client.post(address, typed | {"spread_is_right": "on"})
    assert Measurement.objects.get().wear_mm == Decimal("2.08")


def test_a_baseline_is_assumed_for_a_quantity(login, planner, bearing):
    give_procedure(planner, bearing, procedure=create_procedure(planner, **MITSUBISHI))
    client, address = login(planner), f"/bearings/{bearing.pk}/wear/baseline/"
    client.post(address, as_shown(client, address) | {"assumed_mm": "0.2", "source": "Yard's record"})
    assert build.measure(planner, bearing, "1.0", method="", quantity="tilt").wear_mm == Decimal("0.8")


def test_every_page_names_the_quantity_also_once_it_is_dropped(login, manager, bearing, procedure):
    readings = {"front": [Decimal(value) for value in ("2.8", "2.9", "3.05")]}
    taken, _new = record_measurement(
        manager, bearing, quantity=VERTICAL, measured_at=build.days_ago(1), readings=readings
    )
    client, own = login(manager), f"/bearings/{bearing.pk}/"
    card = client.get(f"/machines/{bearing.machine_id}/job-card/?task=all").text
    assert ("Point front, reading 4" in card, "Lift the &lt;front&gt;." in card) == (True, True)
    revise_procedure(manager, procedure, reason="Dropped", quantities=CATERPILLAR["quantities"][1:])
    for address in (own, f"{own}confirm/", f"/measurements/{taken.pk}/", "/", procedure.get_absolute_url()):
        text = client.get(address).text
        assert ("Vertical movement" in text, "quantity:" in text.lower()) == (True, False), address
    for address in (f"{own}wear/", f"{own}records/?kind=procedure", "/procedures/"):
        assert "Caterpillar 330D" in client.get(address).text, address


@pytest.mark.pdf
@pytest.mark.parametrize("full_history", [False, True])
def test_the_report_gives_the_version_and_the_raw_readings(planner, bearing, procedure, full_history):
    readings = {"front": [Decimal(value) for value in ("2.8", "2.9", "3.05")]}
    record_measurement(planner, bearing, quantity=VERTICAL, measured_at=build.days_ago(1), readings=readings)
    revise_procedure(planner, procedure, reason="New edition", steps="Level the machine.")
    text = " ".join(pdf_text(bearing_report(bearing, "metric", full_history=full_history)).split())
    assert "Caterpillar 330D, version 1 · Point front is the mean of 2.80 / 2.90 / 3.05" in text
    assert "Circular movement has not been measured" in text
    assert ("Level the machine." in text) == full_history


def test_the_fleet_report_counts_each_whole_test_once_against_the_manuals_interval(
    planner, site, machine, time_machine
):
    bearing = build.bearing(planner, machine, installed_on=site.today())
    every_half_year = [{"task": "wear_measurement", "months": 6}]
    give_procedure(planner, bearing, procedure=create_procedure(planner, **CATERPILLAR, intervals=every_half_year))
    for days in (100, 250):
        time_machine.move_to(build.days_ago(-days))
        for name, ago in ((VERTICAL, 0.01), (CIRCULAR, 0)):
            build.measure(planner, bearing, method="", quantity=name, readings={"front": [1] * 4}, ago=ago)
    counts = count_work(site, bearing.installed_on, site.today(), lambda done: None)
    assert counts == {("wear_measurement", ON_TIME): 1, ("wear_measurement", LATE): 1}
