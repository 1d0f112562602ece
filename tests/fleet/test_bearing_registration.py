from decimal import Decimal

import pytest

from fleet.models import Bearing
from fleet.pages.bearings_form import BearingForm
from tests import build

FILLED = {
    "maker": "Rothe Erde",
    "designation": "61 25 855 500 11 1503",
    "position": "Slew",
    "duty": "severe",
    "installed_on": "2020-03-01",
    "hours_at_installation": "120,5",
    "preloaded": "no",
    "amusement_ride": "no",
    "fitted_new": "yes",
}
CUSTOM = {"maker": "other", "other_maker": "Acme", "designation": "SR-9"}


@pytest.fixture
def register(login, planner, machine):
    return lambda **changes: login(planner).post(f"/bearings/new/?machine={machine.pk}", FILLED | changes)


def edit(client, bearing, **changes):
    """Sends the form back as it was shown, but for `changes`."""
    address = f"/bearings/{bearing.pk}/edit/"
    shown = {field.name: field.value() for field in client.get(address).context["form"] if field.value() is not None}
    assert client.post(address, shown | changes).status_code == 302
    return Bearing.objects.get(pk=bearing.pk)


def test_a_nameplate_spelling_is_registered_as_its_catalogue_row(register):
    response = register(amusement_ride="yes")
    bearing = Bearing.objects.get()
    assert response.url == f"/bearings/{bearing.pk}/"
    assert (bearing.designation, bearing.origin) == ("061.25.0855.500.11.1503", "catalogue")
    assert (bearing.amusement_ride, bearing.preloaded, bearing.duty) == (True, False, "severe")
    assert bearing.hours_at_installation == Decimal("120.5")


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"maker": "Liebherr", "designation": "KUD00855-025VA15-900-000", "preloaded": ""}, "preloaded"),
        ({"amusement_ride": ""}, "amusement_ride"),
        ({"maker": ""}, "maker"),
        ({"maker": "other"}, "other_maker"),
        ({"designation": "061.25.0855"}, "designation"),
        ({"designation": "no idea"}, "custom"),
        ({"installed_on": "2999-01-01"}, "installed_on"),
        (CUSTOM, "custom"),
        (CUSTOM | {"custom": "on", "height_mm": "0"}, "height_mm"),
        ({"designation": "061.25.0856", "raceway_diameter_mm": "900"}, "raceway_diameter_mm"),
    ],
)
def test_a_refusal_names_its_field_and_keeps_what_was_typed(register, changes, field):
    response = register(serial="SN-77", **changes)
    assert list(response.context["form"].errors) == [field]
    assert 'value="SN-77"' in response.text
    assert not Bearing.objects.exists()


def test_custom_data_is_typed_in_the_users_units_and_survives_an_edit(register, planner, client):
    planner.units = "imperial"
    planner.save()
    register(**CUSTOM, custom="on", design="cross_roller", raceway_diameter_mm="40", gear_teeth="90")
    bearing = edit(client, Bearing.objects.get(), serial="B2")
    assert (bearing.maker, bearing.origin, bearing.serial) == ("Acme", "custom", "B2")
    assert bearing.data == {"design": "cross_roller", "raceway_diameter_mm": "1016", "gear_teeth": "90"}


def test_correcting_a_parsed_designation_corrects_its_size(register, client):
    register(designation="061.25.0856", preloaded="yes")
    bearing = edit(client, Bearing.objects.get(), designation="061.25.0956")
    assert (bearing.origin, bearing.spec.raceway_diameter_mm, bearing.preloaded) == ("parsed", 956, True)


def test_the_preview_halves_the_limit_for_a_ride(login, planner):
    typed = {"maker": "DV-B", "designation": "k11 25 855 810", "amusement_ride": "yes"}
    page = login(planner).get("/bearings/identify/", typed).text
    assert "0.75\u00a0mm" in page
    assert "catalogue 88-4" in page


def test_the_preview_never_guesses_the_maker():
    found = BearingForm({"designation": "011.40.2240"}).preview()
    assert found.spec is None
    assert {spec.maker for spec in found.matches} == {"Rothe Erde", "Chenghui"}


def test_without_a_machine_one_of_the_users_is_picked(login, planner, machine, outsider, other_site):
    build.machine(outsider, other_site, "Hidden")
    page = login(planner).get("/bearings/new/?maker=DV-B&designation=K11").text
    assert "Crane 1" in page
    assert "Hidden" not in page
    assert 'name="designation" value="K11"' in page


def test_with_no_machines_one_is_added_first(login, planner):
    assert login(planner).get("/bearings/new/").url == "/machines/new/"


@pytest.mark.parametrize("machine_id", ["x", "²", "9" * 30])
def test_an_unreadable_machine_is_not_found(login, planner, machine_id):
    assert login(planner).get("/bearings/new/", {"machine": machine_id}).status_code == 404


def test_retiring_frees_the_position(register, bearing, client):
    assert list(register().context["form"].errors) == ["position"]
    client.post(f"/bearings/{bearing.pk}/retire/", {"retired_on": bearing.installed_on, "reason": "Worn"})
    assert register().status_code == 302


@pytest.mark.parametrize(("who", "status"), [("technician", 403), ("outsider", 404)])
def test_only_the_sites_planners_manage_bearings(request, login, bearing, who, status):
    client = login(request.getfixturevalue(who))
    for page in (f"new/?machine={bearing.machine_id}", f"{bearing.pk}/edit/", f"{bearing.pk}/retire/"):
        assert client.get(f"/bearings/{page}").status_code == status
        assert client.post(f"/bearings/{page}", FILLED).status_code == status
