from collections import Counter

import pytest

from tests import build


@pytest.fixture
def find(technician):
    api = build.api(technician)
    return lambda **query: api.get("/api/v1/catalogue/", query).json()


def test_a_nameplate_identifies_its_row(find):
    (row,) = find(maker="rothe erde", designation="061 25 855 500 11 1503")["results"]
    assert (row["designation"], row["raceway_diameter_mm"]) == ("061.25.0855.500.11.1503", 855)
    assert row["static_rating_kn"] is None
    limit = row["wear_limits"]["tilting_clearance"]
    assert (limit["limit_mm"], limit["basis"]) == (2.6, "published")
    assert "rothe erde" in limit["source"]


def test_without_a_maker_all_are_asked(find):
    assert [row["maker"] for row in find(designation="k11.25.0855.810")["results"]] == ["DV-B"]


def test_only_q_is_loose(find):
    assert find(designation="0855")["count"] == find(maker="Nobody", designation="K11.25.0855.810")["count"] == 0
    assert "K11.25.0855.810" in [row["designation"] for row in find(maker="DV-B", q="0855")["results"]]


def test_pages_cover_the_catalogue_and_are_bounded(find):
    assert len(find()["results"]) == 50
    pages = [find(page=number, page_size=9999) for number in (1, 2, 3, 4)]
    assert [(len(page["results"]), bool(page["next"])) for page in pages] == [(500, True)] * 3 + [(437, False)]
    bases = Counter(row["wear_limits"]["tilting_clearance"]["basis"] for page in pages for row in page["results"])
    assert bases == {"published": 1137 + 92, "derived": 22, "ratio": 555, "none": 26 + 105}
