from dataclasses import replace
from decimal import Decimal
from uuid import uuid4

import pytest
from django.urls import reverse

from fleet.models import Bearing
from selection.models.checks import SavedCheck
from selection.operations.checks import save_check
from selection.operations.loads import enter_data_sheet, set_loads
from selection.rules.loads import Capacity, Drive, LoadCase, Loading
from tests import build
from tests.pdfs import pdf_text

KUD = {"maker": "Liebherr", "designation": "KUD02130-050VA15-900-000"}
LOADS = Loading(
    "floating_crane_cargo",
    cases=(LoadCase(100, 5, 50), LoadCase(200, 5, 100, "test")),
    revolutions_per_hour=5,
    drive=Drive(10, 20, 1.5, 2, 14, 0.9, 50_000, 4),
    lowest_temperature_c=-10,
    highest_temperature_c=40,
    bolt_class="10.9",
    support_material="s355",
)
TYPED = {
    "application": "floating_crane_cargo",
    "mounting": "supported",
    "cases.0.kind": "test",
    "cases.0.axial_kn": "500",
    "cases.0.moment_knm": "900",
}


def words(response):
    return " ".join(response.content.decode().split())


@pytest.fixture
def hub(planner, bearing):
    set_loads(planner, bearing, LOADS)
    return reverse("selection", args=[bearing.pk])


def test_without_loads_the_page_says_what_to_do(login, planner, bearing):
    page = words(login(planner).get(reverse("selection", args=[bearing.pk])))
    assert "Enter the loads" in page
    assert "Find a replacement" in page
    assert "Save this check" not in page


def test_an_estimate_is_labelled_and_never_green(login, technician, planner, bearing, hub):
    build.measure(planner, bearing)
    page = words(login(technician).get(hub))
    assert "verdict is-ok" not in page
    for text in ("Estimate", "preliminary", "Governing check", "Wear limit used", "Turning torque", "<svg"):
        assert text in page


def test_the_working_is_in_the_readers_units(login, technician, hub):
    technician.units = "imperial"
    technician.save()
    page = words(login(technician).get(hub))
    assert "44.96 kip" in page
    assert "14 °F" in page


def test_a_candidate_is_checked_on_the_same_loads(login, technician, hub):
    page = words(login(technician).get(hub, KUD))
    assert KUD["designation"] in page
    assert "200 kN" in page
    assert "Wear limit used" not in page
    assert login(technician).get(hub, KUD | {"designation": "no such ring"}).status_code == 400


def test_a_double_click_saves_once(login, technician, hub):
    form = {"id": uuid4(), "note": "Before the survey"}
    first, second = (login(technician).post(hub, form) for _ in range(2))
    assert first.url == second.url == SavedCheck.objects.get().get_absolute_url()
    assert "Before the survey" in words(login(technician).get(hub))


def test_a_saved_check_never_changes(login, planner, bearing, site, hub):
    saved = save_check(planner, LOADS, bearing=bearing)[0]

    def sheet():
        return words(login(planner).get(saved.get_absolute_url())).partition("<main")[2]

    before = sheet()
    set_loads(planner, bearing, replace(LOADS, cases=(LoadCase(900, 0, 900, "test"),)))
    enter_data_sheet(planner, site, bearing.spec, Capacity(static_rating_kn=100, source="Sheet 7"))
    build.measure(planner, bearing, hours=Decimal(100))
    Bearing.objects.update(**KUD)
    assert sheet() == before
    with pytest.raises(TypeError):
        SavedCheck.objects.get().save()


def test_a_type_is_checked_then_rerun_and_compared(login, technician):
    client = login(technician)
    client.post(reverse("check-new", query=KUD), TYPED)
    first = SavedCheck.objects.get()
    client.post(reverse("check-rerun", args=[first.pk]), TYPED | {"cases.0.moment_knm": "9000"})
    second = first.reruns.get()
    assert (first.verdict, second.verdict) == ("pass", "fail")
    page = client.get(reverse("checks-compare"), {"check": [first.pk, second.pk]})
    differing = {row.name for _title, rows in page.context["tables"] for row in rows if row.differs}
    assert {"Verdict", "Static safety", "C1 tilting moment"} <= differing
    assert not {"C1 axial force", "Application"} & differing
    assert words(client.get(reverse("saved-checks"))).count('name="check"') == 2


def test_an_unknown_type_is_refused_at_its_field(login, technician):
    page = login(technician).get(reverse("check-new"), KUD | {"designation": "no such ring"})
    assert list(page.context["form"].errors) == ["designation"]


def test_a_voided_pass_is_not_green(login, planner):
    saved = save_check(planner, replace(LOADS, drive=Drive()), **KUD)[0]
    assert "verdict is-ok" in words(login(planner).get(saved.get_absolute_url()))
    page = words(login(planner).post(reverse("check-void", args=[saved.pk]), {"reason": "Wrong jib"}, follow=True))
    assert "Wrong jib" in page
    assert "verdict is-ok" not in page


def test_another_site_sees_nothing(login, planner, outsider, bearing, hub):
    key = save_check(planner, LOADS, bearing=bearing)[0].pk
    own = save_check(outsider, LOADS, **KUD)[0].pk
    addresses = [reverse(name, args=[key]) for name in ("saved-check", "saved-check-pdf", "check-rerun", "check-void")]
    addresses += [hub, f"{hub}pdf/", reverse("checks-compare", query={"check": [own, key]})]
    assert {login(outsider).get(address).status_code for address in addresses} == {404}


@pytest.mark.pdf
def test_the_live_pdf_says_that_it_is_not_saved(login, technician, hub):
    text = pdf_text(login(technician).get(f"{hub}pdf/").content)
    assert "not saved" in text
    assert "Estimated capacity" in text
    assert not SavedCheck.objects.exists()


def test_a_worn_out_bearing_says_so_above_the_calculation(login, planner, bearing, hub):
    build.measure(planner, bearing, ago=20, baseline=True)
    build.measure(planner, bearing, "3.30")
    above = words(login(planner).get(hub)).partition('id="verdict"')[0]
    assert "Condition of the installed bearing: Limit reached" in above
