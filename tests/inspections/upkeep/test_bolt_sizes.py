"""A bolt size is held against the ring's thread, hole or listed size."""

import json
from decimal import Decimal

import pytest

from fleet.catalogue.rows import all_specs
from fleet.catalogue.spec import Spec
from fleet.models import Bearing
from fleet.operations.bearings import update_bearing
from fleet.operations.records import void_record
from inspections.models.figures import BoltFigures
from inspections.upkeep.figures import bolt_rings, task_figures
from inspections.upkeep.rules import bolts
from inspections.upkeep.rules.tables import table
from tests import build
from tests.inspections.upkeep.test_figures import enter, words

FLANGE = "231.20.0400.013"  # the outer ring is tapped M12, and the inner has 18 mm holes
M16_TORQUE = "304 Nm"


@pytest.fixture
def flange(planner, machine):
    return build.bearing(planner, machine, designation=FLANGE)


def ring(thread="", hole=None, listed=""):
    return Spec("Acme", "X", outer_thread=thread, outer_hole_mm=hole and Decimal(hole), bolt_size=listed)


@pytest.mark.parametrize(
    ("spec", "size", "misfit"),
    [
        (ring("M12"), "m 12", None),
        (ring("M12"), "M12x1,75", None),
        (ring("M12"), "M12x60", None),
        (ring("M12 x 20 deep"), "M12", None),
        (ring("M12"), "M16", "other_thread"),
        (ring("M12"), "M10", "other_thread"),
        (ring("M12"), "M12x1.25", "other_thread"),
        (ring("M12x1.25"), "M12", "other_thread"),
        (ring("M12"), "big ones", "other_thread"),
        (ring("M12", listed="M16"), "M16", "other_thread"),
        (ring("M16"), "5/8-11 UNC", "other_thread"),
        (ring('3/4"-10UNC'), "3/4-10 unc", None),
        (ring("1-1/4-7 UNC"), "1 1/4-7 UNC", None),
        (ring("3/4-10 UNC"), "3/4-16 UNF", "other_thread"),
        (ring(hole="18"), "M16", None),
        (ring(hole="18"), "5/8-11 UNC", None),
        (ring(hole="18"), "M18", "hole_too_narrow"),
        (ring(hole="18"), "M20x80", "hole_too_narrow"),
        (ring(hole="18"), "3/4-10 UNC", "hole_too_narrow"),
        (ring(hole="26"), "1 1/8-7 UNC", "hole_too_narrow"),
        (ring(hole="18"), "M12", "hole_too_wide"),
        (ring(hole="33"), "1-8 UNC", "hole_too_wide"),
        (ring(hole="22", listed="M20"), "3/4-10 UNC", None),
        (ring(hole="22", listed="M20"), "M20x1.5", None),
        (ring(hole="26", listed="M24"), "1-8 UNC", None),
        (ring(hole="26", listed="M24"), "M22", "other_size"),
        (ring(hole="26", listed="M24"), "7/8-9 UNC", "other_size"),
        (ring(listed="M24"), "M27", "other_size"),
        (ring(listed="3/4-10 UNC"), "M20", "other_size"),
        (ring(), "M36", None),
        (ring("M12"), "", None),
        (ring(hole="18"), "1/0", None),
    ],
)
def test_misfits(spec, size, misfit):
    assert bolts.misfit(spec, "outer", size) == misfit


def test_the_coarse_holes_of_iso_273_take_their_bolts():
    holes = {8: "10", 10: "12", 12: "14.5", 16: "18.5", 20: "24", 24: "28", 30: "35", 36: "42", 48: "56"}
    assert not [size for size, hole in holes.items() if bolts.misfit(ring(hole=hole), "outer", f"M{size}")]


def test_no_catalogue_ring_conflicts_with_its_own_size():
    rings = [(spec, name) for spec in all_specs() for name in bolts.RINGS]
    assert not [spec for spec, name in rings if bolts.misfit(spec, name, bolts.ring_of(spec, name).size)]


def test_every_size_that_has_a_torque_is_held_against_a_hole():
    assert {bolts.misfit(ring(hole="4"), "outer", row["size"]) for row in table("bolts")} == {"hole_too_narrow"}


def test_an_entry_for_both_rings_gives_a_torque_only_where_it_fits(planner, flange):
    enter(planner, flange, size="M16", bolt_class="10.9", tool="wrench")
    outer, inner, _ = task_figures(flange, "bolt_check", "metric")["sections"]
    assert outer["warnings"][0].startswith("M16 does not fit: this ring is tapped M12. No torque")
    assert outer["tables"] == inner["warnings"] == []
    assert inner["tables"][0]["rows"][0][2] == "304\u00a0Nm"
    assert [one["size"] for one in bolt_rings(flange)] == ["M16", "M16"]


def test_a_torque_entered_with_the_wrong_size_is_withheld_until_put_right(planner, flange):
    enter(planner, flange, ring="outer", torque_nm=120)
    wrong = enter(planner, flange, ring="outer", size="M36", torque_nm=300, preload_kn=500)
    for task in ("bolt_check", "bolt_replacement"):
        assert not any(part in words(flange, task) for part in (" Nm", " kN", "Elongation"))
    void_record(planner, wrong, reason="Another crane's")
    assert "120 Nm" in words(flange)


def test_a_stored_entry_is_held_against_a_corrected_registration(planner, flange):
    enter(planner, flange, ring="inner", size="M16")
    assert M16_TORQUE in words(flange)
    update_bearing(planner, flange, designation="061.25.0855.500.11.1503")
    shown = words(Bearing.objects.get())
    assert "M16 is too small for this ring's 22 mm holes" in shown
    assert M16_TORQUE not in shown


def test_a_registered_size_is_held_against_the_registered_hole(planner, machine):
    data = {"bolt_size": "M24", "outer_hole_mm": 18, "inner_hole_mm": 18}
    shown = words(build.bearing(planner, machine, designation="061.25.0999.500.11.1503", data=data))
    assert "M24 does not pass this ring's 18 mm holes" in shown
    assert " Nm" not in shown


def test_the_api_stores_it_and_every_reader_sees_the_conflict(login, planner, technician, flange):
    body = {"bearing": flange.pk, "ring": "outer", "size": "M16", "source": "Manual"}
    assert build.api(planner).post("/api/v1/bolt-figures/", body).status_code == 201
    for address in (
        f"/bearings/{flange.pk}/figures/",
        f"/machines/{flange.machine_id}/job-card/?task=all",
        f"/api/v1/bearings/{flange.pk}/figures/",
        f"/api/v1/field/pack/?site={flange.machine.site_id}",
    ):
        answer = login(technician).get(address)
        text = answer.getvalue().decode()
        if address.startswith("/api/"):
            text = json.dumps(json.loads(text), ensure_ascii=False)
        assert "M16 does not fit: this ring is tapped M12." in text, address
        assert M16_TORQUE not in text.replace("\u00a0", " "), address


def test_the_form_asks_first(login, planner, flange):
    def post(**fields):
        entry = {"ring": "both", "size": "M16", "source": "Manual"} | fields
        return login(planner).post(f"/bearings/{flange.pk}/figures/bolts/", entry, follow=True)

    asked = post()
    assert asked.context["form"].errors == {"size": ["Outer ring: M16 does not fit: this ring is tapped M12."]}
    assert 'name="keep_size" value="both M16"' in asked.text
    assert not post(size="M20", keep_size="both M16").context["form"]["keep_size"].value()
    assert not BoltFigures.objects.exists()
    assert "Outer ring: M16 does not fit" in post(keep_size="both M16").text
    post(ring="inner")
    assert BoltFigures.objects.count() == 2
