"""The makers' further instructions on the job cards. The expected figures are worked out from their catalogues."""

import pytest

from fleet.models import Bearing
from inspections.upkeep.figures import task_figures

pytestmark = pytest.mark.django_db


def sections(maker, task, units="metric", **data):
    data = {"design": "four_point_ball", "raceway_diameter_mm": "1200", "bolt_size": "M24", "gear": "external"} | data
    bearing = Bearing(pk=1, maker=maker, designation="X", origin="custom", data=data)
    return task_figures(bearing, task, units)["sections"]


def shown(maker, task, label, **options):
    (found,) = (row for part in sections(maker, task, **options) for row in part["rows"] if row["label"] == label)
    assert bool(found["source"]) != found["value"].startswith("Not ")
    return found["value"].replace("\u00a0", " ")


def test_the_clamp_length_is_shorter_only_for_rothe_erdes_flange_bearings():
    assert "M24: 120 mm" in shown("Rothe Erde", "bolt_check", "Clamp length")
    assert "M24: 72 mm" in shown("Rothe Erde", "bolt_check", "Clamp length", design="flange_ball")
    assert "M24: 120 mm" in shown("DV-B", "bolt_check", "Clamp length", design="flange_ball")


@pytest.mark.parametrize("maker", ["Rothe Erde", "Liebherr"])
@pytest.mark.parametrize(
    ("size", "mild", "tempered"),
    [("M30", ["30", "37.5", "not"], ["24", "27", "30"]), ("M36", ["45", "not", "not"], ["32.4", "36", "39.6"])],
)
def test_thread_engagement_follows_size_material_and_class(maker, size, mild, tempered):
    (table,) = sections(maker, "bolt_check", bolt_size=size)[-1]["tables"]
    depths = [[cell.split()[0] for cell in row[1:]] for row in table["rows"]]
    assert (depths[0], depths[2]) == (mild, tempered)


def test_no_engagement_is_given_for_an_inch_bolt():
    assert sections("Liebherr", "bolt_check", bolt_size="3/4-10 UNC")[-1]["tables"] == []


@pytest.mark.parametrize(
    ("maker", "raceway", "words"),
    [
        ("DV-B", "1200", "At most 0.30 mm"),
        ("Chenghui", "1200", "At most 0.35 mm"),
        ("Chenghui", "1250", "At most 0.45 mm"),
        ("Chenghui", "3001", "Not published for this size"),
        ("Liebherr", "1200", "Not published by Liebherr"),
    ],
)
def test_the_supports_deflection(maker, raceway, words):
    assert words in shown(maker, "commissioning", "Support's deflection at full load", raceway_diameter_mm=raceway)


@pytest.mark.parametrize(
    ("maker", "task", "label", "words"),
    [
        ("Rothe Erde", "raceway_lubrication", "Specification", "KP 2 K"),
        ("Chenghui", "grease_change", "Temperature range", "−30 to 120 °C"),
        ("Chenghui", "gear_lubrication", "Temperature range", "Not published by Chenghui"),
        ("DV-B", "bolt_check", "Thread engagement", "Not published by DV-B"),
        ("Rothe Erde", "wear_measurement", "Without one", "3 cm³"),
        ("Liebherr", "wear_measurement", "How to take one", "Not published by Liebherr"),
        ("Rothe Erde", "commissioning", "Greasing until it starts work", "every 3 months"),
        ("Chenghui", "commissioning", "Greasing until it starts work", "every 6 months"),
        ("SKF", "bolt_check", "Clamp length", "Not known"),
    ],
)
def test_each_maker_gets_its_own_instruction_or_none(maker, task, label, words):
    assert words in shown(maker, task, label)


@pytest.mark.parametrize(
    ("maker", "task", "units", "grease", "printed"),
    [
        ("Rothe Erde", "raceway_lubrication", "metric", "Gadus S2 V220 2", "−25 to 130 °C"),
        ("Rothe Erde", "gear_lubrication", "metric", "Copal OGL 0", "−25 to 150 °C"),
        ("Liebherr", "raceway_lubrication", "imperial", "Liebherr Universal Grease Arctic", "−76 to 284 °F"),
        ("Liebherr", "gear_lubrication", "imperial", "Total Ceran GEP", "−4 to 356 °F"),
    ],
)
def test_each_grease_has_the_range_that_is_printed_for_it(maker, task, units, grease, printed):
    (table,) = sections(maker, task, units)[0]["tables"]
    assert dict(table["rows"])[grease].replace("\u00a0", " ") == printed
