"""The tablet's verdict and causes against the server's rules, on the same measurements."""

import json
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import product
from random import Random
from zoneinfo import ZoneInfo

import pytest

from fleet.catalogue.wear_limits import AXIAL, TILTING, Limit
from inspections.condition.rules.evidence import Change, unconfirmed
from inspections.condition.rules.green import Evidence, causes_of, worst
from inspections.field.rules import RULE_FIGURES, other_readings, wear_for_tablet
from inspections.wear.rules.procedures import mean_of
from inspections.wear.rules.verdict import (
    BASELINE_DOUBTS,
    JUDGED,
    UNJUDGED,
    History,
    Measured,
    judge,
    no_better_than,
    overall,
    severity,
)

INSTALLED = datetime(2024, 1, 1, tzinfo=UTC)
NOW = INSTALLED + timedelta(days=121)
ZONE = ZoneInfo("UTC")
STEP = Decimal("0.00001")
NONE = Limit("none")
REPEATS = 3
LIMITS = [
    Limit("published", Decimal("2.6")),
    Limit("derived", Decimal("0.165")),
    Limit("entered", Decimal("1.27003")),  # its shares fall between two steps
    Limit("entered", Decimal("3.0"), absolute=True),
    Limit("ratio"),
    Limit("ratio", halved="default"),
    NONE,
]


def measured(day, readings, **details):
    at = INSTALLED + timedelta(days=day)
    return Measured(f"m{day}", at, at.date(), readings, **details)


def methods_for(limit):
    return [TILTING] if limit.absolute or limit.basis == "ratio" else [TILTING, AXIAL]


def at_every_boundary():
    """Each threshold, and a step to either side, with the baseline on the server or still on the tablet."""
    shares = [Decimal(share) for share in ("0.5", "0.75", "0.9", "1")]
    for limit, nudge, baseline_day in product(LIMITS, (-STEP, 0, STEP), (90, 91)):
        for method in methods_for(limit):
            history = History(method, INSTALLED.date(), limit)
            start = Decimal("0.30") if method == TILTING else Decimal(10)
            size = limit.limit_mm or start * (1 if limit.halved else 2)
            baseline = measured(baseline_day, {"1": start, "2": start}, baseline=True)
            runs = [[start + history.sign * Decimal("-0.1")], [start + size / 5, start + size / 10]]
            runs += [[origin + history.sign * size * share] for share in shares for origin in (start, Decimal(0))]
            for run, sent in product(runs, (0, 1)):
                values = [abs(value).quantize(STEP) for value in [*run[:-1], run[-1] + nudge]]
                later = [measured(100 + day, {"1": start, "2": value}) for day, value in enumerate(values)]
                yield {"methods": [(replace(history, measurements=[baseline, *later]), sent, [])]}


def at_the_edge_of_belief():
    for day, hours, size, sent in product((30, 31, 90, 91), ("200", "200.01"), ("1.3", "1.30001"), (0, 1)):
        baseline = measured(day, {"1": Decimal(size)}, baseline=True, hours_run=Decimal(hours))
        history = History(TILTING, INSTALLED.date(), LIMITS[0], [baseline, measured(100, {"1": Decimal("2.6")})])
        yield {"methods": [(history, sent, [])]}


def some_changes(random, history):
    points = dict.fromkeys("ab", Decimal(random.choice(["0.05", "0.3", "3"])))
    possible = [
        Change("1", "limit", {"entered_limit": Limit("entered", Decimal("0.4"))}),
        Change("2", "assumed_baseline", {"assumed_baseline_mm": Decimal("0.02")}),
        Change("3", "plan", {"gauge_grows": not history.gauge_grows}),
        Change("4", "voided_baseline", restored=[measured(5, points, baseline=True)]),
    ]
    return random.sample(possible, random.choice([0, 0, 0, 1, 2]))


def at_random():
    random = Random(4)
    for _ in range(2500):
        case, per_day = [], random.choice([1, 5])
        for method in random.choice([[TILTING], [TILTING], [AXIAL], [TILTING, AXIAL]]):
            days = sorted(random.sample(range(20, 120), random.randint(0, 4)))
            measurements = [
                measured(
                    day,
                    {
                        point: Decimal(random.choice([0, 0, 30, 30, 31, 35, 45, 60, 90, 230, 300])) / 100
                        for point in random.choice(["ab", "ab", "ab", "a", "abc", ["A", " b"]])
                    },
                    baseline=random.random() < 0.5,
                    hours_run=Decimal(day * per_day),
                    load_setup=random.choice(["", "", "", "10 t", "10  T"]),
                    gauge_resolution_mm=random.choice([None, None, Decimal("0.01"), Decimal("0.1")]),
                )
                for day in days
            ]
            history = History(
                method,
                INSTALLED.date(),
                random.choice([limit for limit in LIMITS if method in methods_for(limit)]),
                measurements,
                planned_points=random.choice([(), (), ("a", "b")]),
                gauge_grows=random.random() < 0.3,
                assumed_baseline_mm=random.choice([None, None, None, Decimal(0), Decimal("0.25")]),
                fitted_new=random.random() < 0.85,
                preloaded=random.random() < 0.2,
            )
            case.append((history, random.randint(0, len(days)), some_changes(random, history)))
        yield {
            "methods": case,
            "left_with": random.choice([""] * 12 + ["watch"]),
            "trend_only": random.choice([[], [], [AXIAL]]),
        }


def under_procedures():
    """Two quantities of a manual's test, or one that it has dropped, each point the mean of up to three readings."""
    random = Random(7)
    for _ in range(600):
        case, raw = [], {}
        for method in ("quantity:Vertical", "quantity:circular", *random.choice([[], [], [TILTING]])):
            days = sorted(random.sample(range(20, 120), random.randint(0, 3)))
            repeats, measurements = (1 if method == TILTING else REPEATS), []
            for day in days:
                size = random.choice([0, 30, 30, 45, 160, 225, 270, 300])
                raw[method, f"m{day}"] = taken = {
                    point: [
                        Decimal(size and size + random.randint(-2, 2)) / random.choice([1000, *[100] * 30])
                        for _ in range(random.choice([1, *[repeats] * 7]))
                    ]
                    for point in random.choice(["ab", "ab", "ab", "a"])
                }
                details = {
                    "baseline": random.random() < 0.3,
                    "gauge_resolution_mm": random.choice([None, Decimal("0.01"), Decimal("0.1")]),
                    "too_few_readings": min(map(len, taken.values())) < repeats,
                    "readings_far_apart": any(max(one) - min(one) > 1.5 for one in taken.values()),
                }
                measurements.append(measured(day, {point: mean_of(taken[point]) for point in taken}, **details))
            history = History(method, INSTALLED.date(), NONE, measurements)
            if method != TILTING and random.random() < 0.9:
                history = replace(
                    history,
                    entered_limit=Limit("entered", Decimal(3), absolute=random.random() < 0.5),
                    planned_points=("a", "b"),
                    assumed_baseline_mm=random.choice([None, Decimal("0.6")]),
                    gauge_resolution_mm=random.choice([Decimal("0.01"), Decimal("0.1")]),
                    required_since=INSTALLED,
                )
            case.append((history, random.randint(0, len(days)), some_changes(random, history)))
        yield {"methods": case, "raw": raw}


def on_the_server(methods, left_with, trend_only):
    judged = [judge(history) for history, _ in methods]
    verdicts = [no_better_than(one, left_with) if one.measurements else one for one in judged]
    hidden = [
        one
        for (history, changes), verdict in zip(methods, verdicts, strict=True)
        for one in unconfirmed(history, verdict, changes)
    ]
    leading = no_better_than(overall(judged), left_with)
    evidence = Evidence(ZONE, leading, verdicts, trend_only=frozenset(trend_only), unconfirmed=hidden)
    return overall(judged), causes_of(evidence)


def on_the_tablet(methods, left_with="", trend_only=(), raw=None):
    """What the tablet is given, and what the server says before and after it has seen everything."""
    unused = {method: (History(method, date(2024, 1, 1), NONE), 0, []) for method in (TILTING, AXIAL)}
    wear, pending, before, after = {}, [], [], []
    for method, (history, sent, changes) in (unused | {one[0].method: one for one in methods}).items():
        known = replace(history, measurements=history.measurements[:sent])
        wear[method] = wear_for_tablet(known, judge(known), ZONE, Decimal(0))
        wear[method]["otherwise"] = other_readings(known, changes, ZONE, Decimal(0))
        wear[method]["repeats"] = 1 if method in unused else REPEATS
        wear[method]["widest_spread_mm"] = None if method in unused else 1.5
        before.append((known, changes))
        after.append((history, changes))
        pending += [
            {
                "method": method,
                "measured_at": one.at.isoformat(),
                "hours": str(one.hours_run or 0),
                "baseline": one.baseline,
                "load_setup": one.load_setup,
                "gauge_resolution_mm": one.gauge_resolution_mm and str(one.gauge_resolution_mm),
                "readings": [
                    {"point": point, "values_mm": list(map(str, values))}
                    for point, values in raw[method, one.key].items()
                ]
                if raw
                else [{"point": point, "value_mm": f"{value:f}"} for point, value in one.readings.items()],
            }
            for one in history.measurements[sent:]
        ]
    _, stored = on_the_server(before, left_with, trend_only)
    causes = [one.as_json() | {"about": one.facts.get("method", "")} for one in stored]
    bearing = {"wear": wear, "causes": causes, "trend_only": trend_only, "tasks": [], "allowed": {}}
    return [bearing, pending], stored, *on_the_server(after, left_with, trend_only)


@pytest.fixture
def run(page):
    page.goto("/login/")
    return lambda script, *data: page.evaluate(
        f"async (text) => {{ const v = await import('/static/field/verdict.js'), data = JSON.parse(text); {script} }}",
        json.dumps(data),
    )


def test_tablet_and_server_agree(run):
    plans = [*at_every_boundary(), *at_the_edge_of_belief(), *at_random(), *under_procedures()]
    cases = [on_the_tablet(**plan) for plan in plans]
    answers = run(
        """const { conditionOf } = await import('/static/field/condition.js');
        const [rules, now, cases] = data, pack = { rules, sites: [], words: { symptoms: {} } };
        return JSON.stringify(cases.map(([bearing, pending]) => {
          const entries = pending.map((payload) => ({ kind: 'measurement', payload }));
          const one = conditionOf(pack, {}, bearing, entries, pending, new Date(now));
          const causes = one.causes.filter(({ code }) => code !== 'server_to_judge');  // for the forecast
          return [[one.status, one.reasons, one.wear, one.limit], causes.map((c) => [c.code, c.condition])];
        }))""",
        RULE_FIGURES,
        NOW.isoformat(),
        [given for given, *_ in cases],
    )
    seen = set()
    for plan, (given, stored, verdict, causes), (figures, found) in zip(plans, cases, json.loads(answers), strict=True):
        lengths = [None if mm is None else int(mm / STEP) for mm in (verdict.wear_mm, verdict.limit_mm)]
        assert figures == [verdict.status, list(verdict.reasons), *lengths], given
        wanted, codes = {one.code for one in causes}, {code for code, _ in found}
        condition, shown = worst(one.condition for one in causes), worst(grade for _, grade in found)
        seen |= wanted | set(verdict.reasons)
        if severity(worst(one.condition for one in stored)) > severity(condition):
            assert shown == stored[0].condition, given  # only the server takes wear back
            continue
        if plan.get("left_with"):  # never green, so its lesser causes need not agree
            assert (shown, "earlier_fitting" in codes) == (condition, "earlier_fitting" in wanted), given
            continue
        paperwork = {code for code in codes - wanted if code.startswith("unconfirmed_")}
        assert paperwork <= {one.code for one in stored}, given  # only the server clears these
        assert codes - paperwork == wanted, given
        assert shown == worst([condition, "attention" if paperwork else "ok"]), given
    assert seen >= {*JUDGED[1:], *UNJUDGED, *BASELINE_DOUBTS} - {"baseline_undated"}
    assert seen >= {"gauge_still", "earlier_fitting", "method_unjudged", "point_unjudged", "setup_differs"}
    assert seen >= {"quantity_missing", "too_few_readings", "readings_far_apart"}
    assert seen >= {f"unconfirmed_{kind}" for kind in ("limit", "assumed_baseline", "plan", "voided_baseline")}


def test_typed_numbers_are_exact_and_a_slipped_point_is_noticed(run):
    assert run("return [v.toSteps('2,90') - v.toSteps('.3'), v.stepsToMm(v.toSteps('0.0125', 'in'))]") == [
        260000,
        "0.3175",
    ]
    history = History(TILTING, INSTALLED.date(), LIMITS[0], [measured(1, {"1": Decimal("1.20")})])
    (bearing, _), *_ = on_the_tablet([(history, 1, [])])
    asked = run(
        "return data[1].map((mm) => v.implausible(data[0], 'tilting_clearance', '1', v.toSteps(mm)))",
        bearing,
        ["1.25", "12.5", "0.125", "7"],
    )
    assert asked == [False, True, True, True]
