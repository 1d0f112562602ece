import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.operations.bearings import retire_bearing
from fleet.rules.search import pattern_of, terms_of
from inspections.planning.operations.spares import store_spare
from tests import build
from tests.downloads import exported

SPELLINGS = ["133.34.2300.00.03", "133-34-2300-00-03", "133 34 2300 00 03", "1333423000003", "133\u201334/2300_00.03"]


@pytest.fixture
def sisters(planner, site):
    def fitted(tag, designation):
        return build.bearing(planner, build.machine(planner, site, tag), maker="Acme", designation=designation)

    rings = [fitted(f"Crane {letter}", spelling) for letter, spelling in zip("ABCDE", SPELLINGS, strict=True)]
    fitted("Cousin", "133.34.2300.03.00")
    retire_bearing(planner, rings[0], retired_on=site.today(), reason="Worn")
    store_spare(
        planner,
        site,
        maker="Acme",
        designation="133 34 2300.00.03",
        preserved_on=site.today(),
        lasts_until=build.days_ago(-99).date(),
    )
    return [ring.pk for ring in rings]


def found(user, text):
    return build.api(user).get("/api/v1/search/", {"q": text}).json()


@pytest.mark.parametrize("typed", SPELLINGS)
def test_a_recall_finds_every_sister_however_either_was_typed(login, planner, sisters, typed):
    answer, api = found(planner, typed), build.api(planner)
    assert [row["id"] for row in answer["bearings"]] == [*sisters[1:], sisters[0]]  # the retired one comes last
    assert answer["spare_count"] == api.get("/api/v1/spares/", {"q": typed}).json()["count"] == 1
    assert [row["id"] for row in api.get("/api/v1/bearings/", {"q": typed}).json()["results"]] == sisters
    client = login(planner)
    assert "Bearings (5)" in client.get("/search/", {"q": typed}).text
    assert len(exported(client, "/search/", q=typed)) == 5


@pytest.mark.parametrize("typed", ["öl12ab", "ÖL-12 AB", "l.12/a", "\uff11\uff12\uff21"])
def test_serial_numbers_and_tags_ignore_case_beyond_ascii(planner, site, machine, typed):
    build.bearing(planner, machine, serial="Öl 12-aB")
    tagged = build.machine(planner, site, "öL_12.Ab")
    answer = found(planner, typed)
    assert (answer["bearing_count"], [row["id"] for row in answer["machines"]]) == (1, [tagged.pk])


def test_a_match_does_not_run_from_one_column_into_the_next(planner, machine):
    build.bearing(planner, machine, serial="77")
    assert [found(planner, typed)["bearing_count"] for typed in ("150377", "1503 77")] == [0, 1]


@pytest.mark.parametrize("typed", ["%", ".*", "(", "\\", "[a-", "'"])
def test_signs_are_not_patterns(planner, machine, typed):
    build.bearing(planner, machine, serial="77", maker="Zeus", designation="Q1")
    assert found(planner, f"{typed}")["bearing_count"] == (typed == "[a-")  # its letter is in "Crane"


def test_bad_queries_are_named(login, planner):
    assert [list(found(planner, typed)) for typed in ("", "x" * 101, "a\0")] == [["q"]] * 3
    assert "at most 100 characters" in login(planner).get("/search/", {"q": "x" * 101}).text


def test_another_site_finds_nothing(outsider, sisters):
    assert not any(found(outsider, SPELLINGS[0]).values())


@given(
    st.lists(
        st.tuples(st.sampled_from("aZ09üЖ"), st.text(" .-/_", max_size=2), st.text(" .-/_", max_size=2)), min_size=1
    )
)
def test_any_separators_and_case_on_either_side_match(signs):
    stored = "".join(sign + after for sign, after, _typed in signs)
    typed = "".join(sign.swapcase() + after for sign, _stored, after in signs)
    assert all(re.search(pattern_of(term), stored) for term in terms_of(typed))
