"""The makers' own examples, at their published precision."""

import json

import pytest
from pytest import approx  # noqa: PT013

from fleet.catalogue.rows import catalogue_row
from selection.rules.check import check, life_in_use
from selection.rules.loads import Capacity, LoadCase, Loading, SpectrumStep
from selection.rules.stored import capacity_from, loading_from, result_from, to_json

LIEBHERR = catalogue_row("Liebherr", "KUD02130-050VA15-900-000")
ROTHE_ERDE = catalogue_row("Rothe Erde", "011.35.2220.001.41.1503")
LIFE_CURVE = ((1480, 2990), (1750, 2800), (1960, 2660), (2280, 2450))
WIDE_CURVE = ((0, 9000), (20_000, 0))
PEAK = LoadCase(2000, 180, 3750, "extreme")


def worked(outcome, symbol):
    return [step.result.value for step in outcome.steps if step.symbol == symbol]


def test_liebherr_static():
    result = check(LIEBHERR, Loading(factors={"k_rep": 1.3}, cases=(PEAK,)))
    assert worked(result.outcome("static"), "P0") == [approx(12_207, abs=0.5)]
    # The printed 1.32 uses a rating that the table does not have.
    assert (result.verdict, round(result.static_safety, 2), result.life_revolutions) == ("pass", 1.26, None)


def test_liebherr_life():
    spectrum = (SpectrumStep(800, 50, 2500, 4300), SpectrumStep(700, 55, 950, 16_000))
    result = check(LIEBHERR, Loading("tower_crane_base", cases=(PEAK,), spectrum=spectrum))
    assert worked(result.outcome("life"), "P") == [approx(2578, abs=0.5)]
    assert (result.verdict, result.life_revolutions) == ("pass", approx(112_300, rel=0.001))


@pytest.mark.parametrize(
    ("application", "test_load", "reference"),
    [
        ("slewing_crane_cargo", (1700, 0, 4112.5), (2125, 5140.6)),
        ("slewing_crane_grab", (1685, 0, 2227.5), (2443.3, 3230)),
    ],
)
def test_rothe_erde_static_reference_loads(application, test_load, reference):
    loading = Loading(application, cases=(LoadCase(*test_load, "test"),))
    [(_, *plotted)] = check(ROTHE_ERDE, loading, Capacity(WIDE_CURVE)).outcome("static").diagram.loads
    assert plotted == approx(reference, abs=0.15)


@pytest.mark.parametrize(("scale", "verdict"), [(1.0001, "pass"), (0.9999, "fail")])
def test_rothe_erde_grab_crane_needs_a_life_curve_through_its_reference_load(scale, verdict):
    loading = Loading("slewing_crane_grab", cases=(LoadCase(1640, 0, 1372.5), LoadCase(1685, 0, 2227.5, "test")))
    through = ((0, 4000), (2788 * scale, 2333.3 * scale), (6000, 0))
    assert check(ROTHE_ERDE, loading, Capacity(WIDE_CURVE, through)).verdict == verdict


def test_rothe_erde_life():
    life = check(ROTHE_ERDE, Loading(cases=(LoadCase(1250, 0, 2000),)), Capacity(life_curve=LIFE_CURVE)).outcome("life")
    assert (worked(life, "fL"), life.value) == ([approx(1.4)], approx(82_320))


def test_rothe_erde_spectrum():
    loads = [(1400, 2800, 10), (1250, 2000, 25), (1100, 1500, 60), (2500, 2700, 5)]
    loading = Loading(spectrum=tuple(SpectrumStep(axial, 0, moment, share=share) for axial, moment, share in loads))
    # The printed 85,807 rounds each fL.
    assert check(ROTHE_ERDE, loading, Capacity(life_curve=LIFE_CURVE)).life_revolutions == approx(86_330, abs=5)


def test_chenghui_gantry_crane_reference_loads_and_unfactored_bolts():
    loading = Loading("slewing_crane_grab", cases=(LoadCase(1750, 0, 5262.5, "test"),))
    result = check(catalogue_row("Chenghui", "131.45.2000.002"), loading, Capacity(WIDE_CURVE, bolt_curve=WIDE_CURVE))
    assert result.outcome("static").diagram.loads == (("case:0", approx(2537.5), approx(7630.625)),)
    assert result.outcome("bolt_curve").diagram.loads == (("case:0", 1750, 5262.5),)


def test_life_at_the_machines_use():
    use = life_in_use(120_000, Loading(revolutions_per_hour=6, hours_per_year=2000), hours_run=5000)
    assert (use.hours, use.years, use.share_used) == (20_000, 10, 0.25)


def test_inputs_and_results_come_back_from_json_unchanged():
    loading = Loading(
        "shiploader", cases=(PEAK,), spectrum=(SpectrumStep(1250, 0, 2000, 9000),), factors={"f_stat": 1.2}
    )
    capacity = Capacity(WIDE_CURVE, LIFE_CURVE, source="Sheet")
    for value, read in (
        (loading, loading_from),
        (capacity, capacity_from),
        (check(ROTHE_ERDE, loading, capacity), result_from),
    ):
        assert read(json.loads(json.dumps(to_json(value)))) == value
