import random
import re
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.catalogue.designations import parse
from fleet.catalogue.makers import MAKERS
from fleet.catalogue.rows import all_specs
from fleet.catalogue.search import matching_rows, read_from_designation, search


def mangled(spec, chance, *, shorten):
    """A designation as someone might copy it off a nameplate."""
    groups = re.split(r"[. -]", spec.designation)
    if shorten:
        shortest = {"Liebherr": 2, "SKF": len(groups)}.get(spec.maker, 3)
        groups = groups[: chance.randint(shortest, len(groups))]
    separator = chance.choice(["", " ", ".", "-", "/", ",", "_", " - ", ". ", "–"])
    if separator:
        groups = [re.sub(r"^([A-Z]{3})?0+(?=\d)", r"\1", group) if chance.random() < 0.5 else group for group in groups]
    text = separator.join(groups)
    if chance.random() < 0.5:
        text = re.sub(r"(?<=[VW])O", "0", text)
    if chance.random() < 0.5:
        text = re.sub(r"^([A-Z]+)", r"\1 ", text)
    return chance.choice(["", " "]) + chance.choice([text, text.lower()]) + chance.choice(["", " ", "\n"])


@pytest.mark.parametrize("seed", range(4))
def test_every_row_is_identified_from_a_mangled_designation(seed):
    chance = random.Random(seed)
    assert len(all_specs()) == 1937
    for spec in all_specs():
        text = mangled(spec, chance, shorten=False)
        assert matching_rows(spec.maker, text) == [spec], text


@pytest.mark.parametrize("seed", range(4))
def test_every_row_is_offered_without_its_ending_and_never_under_another_maker(seed):
    chance = random.Random(seed)
    for spec in all_specs():
        text = mangled(spec, chance, shorten=True)
        assert [maker for maker in MAKERS if spec in matching_rows(maker, text)] == [spec.maker], text


def test_search_leads_with_the_row_that_was_typed():
    chance = random.Random(1)
    for spec in chance.sample(all_specs(), 60):
        assert search(mangled(spec, chance, shorten=False), spec.maker)[0] == spec


def test_designations_agree_with_the_catalogues_own_columns():
    for spec in all_specs():
        read = parse(spec.maker, spec.designation)
        assert (read.design, read.gear) == (spec.design, spec.gear), spec.designation
        sized = read_from_designation(spec.maker, spec.designation)
        assert (sized.raceway_diameter_mm if sized else read.raceway_mm) in (spec.raceway_diameter_mm, None), spec


def test_the_same_digits_are_different_bearings_at_two_makers():
    assert {(spec.maker, spec.design) for spec in search("011.40.2240")} == {
        ("Rothe Erde", "double_row_ball"),
        ("Chenghui", "four_point_ball"),
    }


def test_an_uncatalogued_designation_gives_design_and_diameters():
    spec = read_from_designation("Liebherr", "rod 3333-32 dj")
    assert (spec.design, spec.gear) == ("three_row_roller", "internal")
    assert (spec.raceway_diameter_mm, spec.element_diameter_mm) == (Decimal(3333), Decimal(32))


def test_nominal_flange_sizes_are_not_taken_for_real_ones():
    assert read_from_designation("Rothe Erde", "230.20.1234").raceway_diameter_mm is None


@pytest.mark.parametrize("text", ["K11.25.855810", "K1125855810", "K11.25", "K91.25.0855", "K11.00.0855"])
def test_doubtful_text_is_not_read_as_a_size(text):
    assert read_from_designation("DV-B", text) is None


def test_an_unknown_ending_finds_the_same_type_but_does_not_identify_it():
    assert [spec.designation for spec in search("K11.25.0855.999")] == ["K11.25.0855.810"]
    assert matching_rows("DV-B", "K11.25.0855.999") == []


def test_words_find_rows():
    rows = search("liebherr 1950 internal")
    assert rows
    assert {(spec.maker, spec.raceway_diameter_mm, spec.gear) for spec in rows} == {("Liebherr", 1950, "internal")}


@given(st.sampled_from(MAKERS), st.text(max_size=30) | st.text("0123456789KUDVA.- ", max_size=30))
def test_any_text_stays_within_the_chosen_maker(maker, text):
    assert {spec.maker for spec in search(text, maker)} <= {maker}
