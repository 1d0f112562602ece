import json
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.template import Context, Template

from fleet.catalogue.rows import all_specs
from fleet.models import Bearing
from fleet.operations.records import void_record
from inspections.models.figures import BoltFigures
from inspections.upkeep.figures import figures_of_bearings, task_figures
from inspections.upkeep.operations.bolt_figures import enter_bolt_figures
from tests import build
from tests.pdfs import pdf_text

# The `bearing` fixture has 28 bolts M20 in each ring.


def words(bearing, task="bolt_check", units="metric"):
    return json.dumps(task_figures(bearing, task, units), ensure_ascii=False).replace("\u00a0", " ")


def enter(user, bearing, **fields):
    return enter_bolt_figures(user, bearing, **{"ring": "both", "source": "Manual p. 12"} | fields)[0]


def test_with_no_class_every_class_is_shown(bearing):
    shown = words(bearing)
    assert all(part in shown for part in ("off the bolt head", "430 Nm", "661 Nm", "773 Nm"))
    assert "488 ft·lbf" in words(bearing, units="imperial")


def test_class_and_tool_leave_one_row(planner, bearing):
    enter(planner, bearing, bolt_class="10.9", tool="wrench")
    (table,) = task_figures(bearing, "bolt_check", "metric")["sections"][0]["tables"]
    assert table["rows"] == [["10.9", "Hand torque wrench", "594\u00a0Nm", "181\u00a0kN"]]
    assert "later edition" in table["source"]
    assert "off the bolt head" not in words(bearing)


def test_the_manuals_torque_replaces_the_makers_until_voided(planner, bearing):
    record = enter(planner, bearing, bolt_class="10.9", torque_nm=560)
    shown = words(bearing)
    assert "560 Nm" in shown
    assert "Entered by planner. Source: Manual p. 12" in shown
    assert "661 Nm" not in shown
    assert "Check it and its unit" not in shown
    void_record(planner, record, reason="Wrong crane")
    assert "661 Nm" in words(bearing)
    assert "560 Nm" not in words(bearing)


def test_an_entry_for_one_ring_leaves_the_other(planner, machine):
    data = {"outer_bolt_count": 28, "outer_thread": "M20", "inner_hole_mm": 39}
    bearing = build.bearing(planner, machine, designation="061.25.0999.500.11.1503", data=data)
    enter(planner, bearing, ring="inner", size="m36", count=30, bolt_class="10.9")
    figures = task_figures(bearing, "bolt_check", "metric")
    assert [(ring["count"], ring["size"]) for ring in figures["rings"]] == [(28, "M20"), (30, "M36")]
    assert [sequence["count"] for sequence in figures["sequences"]] == [28, 30]
    assert [table["columns"][0] for table in figures["sections"][1]["tables"]] == ["Class", "Elongation at"]


def test_a_torque_far_from_the_makers_is_questioned(planner, bearing):
    enter(planner, bearing, bolt_class="10.9", torque_nm=56)
    assert "Check it and its unit" in words(bearing)


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({}, "bolt_class"),
        ({"bolt_class": "9.9"}, "bolt_class"),
        ({"count": 201}, "count"),
        ({"torque_nm": 0}, "torque_nm"),
        ({"torque_nm": 500, "tool": "tensioner"}, "torque_nm"),
        ({"torque_nm": 500, "source": " "}, "source"),
    ],
)
def test_bad_entries_name_the_field(planner, bearing, fields, field):
    with pytest.raises(ValidationError) as refusal:
        enter(planner, bearing, **fields)
    assert list(refusal.value.message_dict) == [field]


def test_one_torque_is_refused_for_rings_with_different_bolts(planner, machine):
    flange = build.bearing(planner, machine, designation="231.20.0600.013")
    assert "size is not known" in words(flange)
    with pytest.raises(ValidationError, match="different bolts"):
        enter(planner, flange, torque_nm=300)


def test_every_kind_of_catalogue_bearing_has_figures_in_two_queries(db, django_assert_max_num_queries):
    kinds = {(spec.maker, spec.design, spec.gear, spec.bolt_size): spec for spec in all_specs()}.values()
    bearings = [
        Bearing(pk=n, maker=s.maker, designation=s.designation, origin="catalogue") for n, s in enumerate(kinds)
    ]
    with django_assert_max_num_queries(2):
        figures = json.loads(json.dumps(figures_of_bearings(bearings, "imperial")))
    assert all(tasks["bolt_check"]["sequences"] for tasks in figures.values())


def test_an_unknown_maker_gets_nobodys_figures(db):
    data = {"bolt_size": "M24", "outer_bolt_count": 24, "gear": "external"}
    custom = Bearing(pk=1, maker="Acme", designation="X", origin="custom", data=data)
    shown = json.dumps(figures_of_bearings([custom], "metric"))
    assert "no figure from Acme" in shown
    assert "Nm" not in shown
    assert "Rothe" not in shown


def test_the_tag_draws_the_sequence_and_keeps_text_as_text(planner, bearing):
    enter(planner, bearing, torque_nm=560, source="<b>Manual</b>")
    page = Template("{% load figures %}{% task_figures bearing 'bolt_check' %}").render(Context({"bearing": bearing}))
    assert "Crosswise sequence for 28 bolts" in page
    assert "&lt;b&gt;Manual" in page


def test_a_planner_enters_a_torque_in_their_own_units(login, planner, bearing):
    planner.units = "imperial"
    planner.save()
    address = f"/bearings/{bearing.pk}/figures/bolts/"
    page = login(planner).post(address, {"ring": "both", "torque_nm": "400", "source": "Manual"}, follow=True)
    assert BoltFigures.objects.get().torque_nm == Decimal("542.33")
    assert "400\u00a0ft·lbf" in page.text
    assert 'id="bolt_check"' in page.text
    assert login(planner).get(address).context["form"].initial["torque_nm"] == Decimal("542.33")


def test_access(login, technician, outsider, bearing):
    figures, card = f"/bearings/{bearing.pk}/figures/", f"/machines/{bearing.machine_id}/job-card/"
    assert login(technician).get(f"{figures}bolts/").status_code == 403
    for address in (figures, f"{figures}bolts/", f"/api/v1{figures}", card, f"{card}pdf/"):
        assert login(outsider).get(address).status_code == 404


def test_api(planner, technician, bearing):
    body = {"bearing": bearing.pk, "ring": "outer", "torque_nm": 560, "source": "Manual"}
    assert build.api(technician).post("/api/v1/bolt-figures/", body, format="json").status_code == 403
    assert build.api(planner).post("/api/v1/bolt-figures/", body, format="json").status_code == 201
    tasks = build.api(technician).get(f"/api/v1/bearings/{bearing.pk}/figures/").json()["tasks"]
    outer = next(task for task in tasks if task["task"] == "bolt_check")["sections"][0]
    assert outer["rows"][-1]["value"] == "560\u00a0Nm"


def test_the_job_card_holds_what_is_due_or_chosen(login, technician, bearing):
    client, address = login(technician), f"/machines/{bearing.machine_id}/job-card/"

    def jobs(query):
        return [job.figures["task"] for job in client.get(address + query).context["visits"][0].jobs]

    assert "gear_lubrication" in jobs("")
    assert "seal_check" not in jobs("")
    assert jobs("?task=seal_check&task=commissioning") == ["seal_check", "commissioning"]
    assert client.get(f"{address}?task=painting").status_code == 404


def test_a_new_rings_job_card_leads_with_its_commissioning(login, planner, machine):
    build.bearing(planner, machine, installed_on=machine.site.today())
    client, address = login(planner), f"/machines/{machine.pk}/job-card/"
    for query in ("", "?task=all"):
        page = client.get(address + query)
        assert page.context["visits"][0].jobs[0].figures["task"] == "commissioning"
        assert "deflection at full load" in page.text
        assert "Greasing until it starts work" in page.text
    Bearing.objects.update(installed_on=machine.site.today().replace(day=1, year=2020))
    assert "Greasing until it starts work" not in client.get(address).text
    assert 'href="?task=commissioning"' in client.get(address).text


@pytest.mark.pdf
def test_the_job_card_as_a_pdf(login, technician, bearing):
    text = pdf_text(login(technician).get(f"/machines/{bearing.machine_id}/job-card/pdf/?task=all").content)
    for part in ("Not measured", "661 Nm", "1 → 15 → 8 → 22", "Mobilux EP 2", "Point 4", "loose bolts", "Signature"):
        assert part in text
