import pytest

from inspections.upkeep.rules.loose_bolts import BoltWork, bolt_state
from tests.inspections.wear.histories import on

SPREAD = list(range(1, 41, 2))  # half of 40, with no neighbours


def work(day, loose=(), replaced=(), **options):
    bolts = {name: {"outer": list(some)} if some else {} for name, some in (("loose", loose), ("replaced", replaced))}
    return BoltWork(str(day), on(day), on(day).date(), **bolts, **options)


def state(*done, count=40, lifted=()):
    found = {
        "stop" if one.stops else "loose" if one.loose else "tight"
        for one in (
            bolt_state(order, {"outer": count, "inner": 40}, on(0).date(), lifted) for order in (done, done[::-1])
        )
    }
    assert len(found) == 1
    return found.pop()


@pytest.mark.parametrize(
    ("loose", "later", "settling"),
    [
        ([], "tight", "tight"),
        (SPREAD[:7], "loose", "loose"),
        (SPREAD[:8], "stop", "loose"),
        ([4, 5, 7], "loose", "loose"),
        ([4, 5, 6], "stop", "loose"),
        ([40, 1, 2], "stop", "loose"),
        ([39, 40, 1], "stop", "loose"),
        (SPREAD[:19], "stop", "loose"),
        (SPREAD, "stop", "stop"),
    ],
)
def test_what_a_check_means(loose, later, settling):
    assert state(work(182, loose)) == settling  # 1 July 2020, six months after the fitting
    assert state(work(183, loose)) == state(work(5), work(30, loose)) == later


def test_each_circle_is_counted_by_itself():
    assert state(BoltWork("1", on(300), on(300).date(), loose={"outer": SPREAD[:7], "inner": [2, 4, 6]})) == "loose"


@pytest.mark.parametrize(("loose", "expected"), [(range(1, 57), "stop"), ([1], "loose"), ([20, 21, 22], "loose")])
def test_a_new_joint_with_an_unknown_count_stops_if_half_may_be_loose(loose, expected):
    assert state(work(10, loose), count=None) == expected


@pytest.mark.parametrize(
    ("then", "expected"),
    [
        (work(320), "stop"),
        (work(321), "tight"),
        (work(321, [9]), "stop"),
        (work(301, is_check=False), "loose"),
        (work(299, is_check=False), "stop"),
        (work(301, replaced=[1, 2], is_check=False), "stop"),
        (work(301, replaced=[1, 2, 3]), "tight"),
    ],
)
def test_what_ends_a_stop(then, expected):
    assert state(work(300, [1, 2, 3]), then) == expected


def test_lifting_leaves_the_bolts_loose_until_a_later_check():
    found = work(300, [1, 2, 3])
    assert [state(found, work(day), lifted=["300"]) for day in (300, 301)] == ["loose", "tight"]
