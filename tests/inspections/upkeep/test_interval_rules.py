import pytest

from fleet.catalogue.makers import MAKERS
from fleet.catalogue.spec import Spec
from inspections.upkeep.rules.intervals import DUTIES, Interval, intervals_for


def table(maker, duty="normal", design="four_point_ball", gear="external", **options):
    """Each task's interval as text, with a star on our defaults."""
    options = {"wear_status": "ok", "bolts_checked": True, "chosen": {}} | options
    return {
        task: " ".join(
            f"{amount}{unit}{'' if source else '*'}"
            for amount, unit, source in (
                (every.hours, "h", every.hours_source),
                (every.months, "m", every.calendar_source),
                (every.days, "d", every.calendar_source),
            )
            if amount
        )
        for task, every in intervals_for(Spec(maker, "x", design=design, gear=gear), duty, **options).items()
    }


@pytest.mark.parametrize(
    ("maker", "design", "by_duty"),
    [
        ("Rothe Erde", "four_point_ball", ["100h 3m*", "100h 3m*", "50h* 3m*"]),
        ("Rothe Erde", "cross_roller", ["50h 3m*", "50h 3m*", "25h* 3m*"]),
        ("Rothe Erde", "roller_ball", ["50h 3m*", "50h 3m*", "25h* 3m*"]),
        ("Liebherr", "three_row_roller", ["250h 3m*", "200h 3m*", "100h 3m*"]),
        ("DV-B", "cross_roller", ["300h 6m", "100h 6m*", "50h 6m*"]),
        ("Chenghui", "four_point_ball", ["150h 6m*", "150h 6m*", "50h 6m*"]),
        ("Example Rings", "", ["100h* 3m*", "100h* 3m*", "50h* 3m*"]),
    ],
)
def test_raceway_greasing_by_maker_and_duty(maker, design, by_duty):
    assert [table(maker, duty, design)["raceway_lubrication"] for duty in DUTIES] == by_duty


@pytest.mark.parametrize(
    ("task", "options", "by_maker"),
    [
        ("gear_lubrication", {"duty": "light"}, ["7d", "30d", "7d*", "7d*"]),
        ("gear_lubrication", {}, ["7d", "7d*", "7d*", "7d*"]),
        ("gear_lubrication", {"duty": "severe"}, ["7d", "1d", "7d*", "7d*"]),
        ("gear_lubrication", {"gear": "none"}, [None] * 4),
        ("bolt_check", {"bolts_checked": False}, ["100h* 4m*", "100h* 4m*", "100h 4m*", "100h 4m"]),
        ("bolt_check", {}, ["500h* 6m*", "500h* 6m*", "500h 6m", "500h 12m"]),
        ("wear_measurement", {}, ["12m", "1000h* 12m*", "1000h 12m*", "1000h* 12m*"]),
        ("wear_measurement", {"wear_status": "watch"}, ["200h* 3m*", "200h* 3m*", "200h 3m*", "200h* 3m*"]),
        ("wear_measurement", {"wear_status": "plan_replacement"}, ["50h* 1m*", "50h* 1m*", "50h 1m*", "50h* 1m*"]),
        ("wear_measurement", {"wear_status": "limit_reached"}, ["50h* 1m*", "50h* 1m*", "50h 1m*", "50h* 1m*"]),
        ("seal_check", {}, ["6m", "6m*", "6m", "6m*"]),
        ("grease_change", {}, [None, None, "36m", None]),
        ("bolt_replacement", {}, [None] * 4),
    ],
)
def test_the_other_tasks_by_maker(task, options, by_maker):
    assert [table(maker, **options).get(task) for maker in MAKERS[:4]] == by_maker


@pytest.mark.parametrize(
    ("task", "months", "options", "expected"),
    [
        ("raceway_lubrication", 24, {}, "24m"),
        ("bolt_replacement", 84, {}, "84m"),
        ("bolt_check", 24, {}, "24m"),
        ("bolt_check", 24, {"bolts_checked": False}, "100h* 4m*"),
        ("wear_measurement", 24, {"wear_status": "watch"}, "200h* 3m*"),
        ("wear_measurement", 2, {"wear_status": "watch"}, "200h* 2m"),
    ],
)
def test_a_chosen_interval_wins_but_cannot_put_off_the_closer_checks(task, months, options, expected):
    chosen = {task: Interval(months=months, calendar_source="Manual")}
    assert table("Liebherr", chosen=chosen, **options)[task] == expected


@pytest.mark.parametrize(
    ("task", "options", "skf", "ina"),
    [
        ("raceway_lubrication", {"duty": "light"}, "100h* 3m*", "200h 3m*"),
        ("raceway_lubrication", {"duty": "severe"}, "50h* 3m*", "50h 3m*"),
        ("gear_lubrication", {"duty": "severe"}, "7d*", "25h 45d*"),
        ("bolt_check", {"bolts_checked": False}, "2000h 84d", "100h* 4m*"),
        ("bolt_check", {}, "2000h 12m", "500h 6m"),
        ("wear_measurement", {}, "2000h 12m", "500h 6m"),
        ("seal_check", {}, "6m", "6m*"),
        ("grease_change", {}, None, "36m"),
    ],
)
def test_skf_and_ina(task, options, skf, ina):
    assert [table(maker, **options).get(task) for maker in ("SKF", "INA")] == [skf, ina]
