"""The tablet's verdict.js against the server's rules, on the same measurements."""

import json
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import product
from random import Random
from zoneinfo import ZoneInfo

import pytest

from fleet.catalogue.wear_limits import AXIAL, TILTING, Limit
from inspections.rules.condition import condition
from inspections.rules.tablet import wear_for_tablet
from inspections.rules.wear import JUDGED, UNJUDGED, History, Measured, judge, overall

INSTALLED = datetime(2024, 1, 1, tzinfo=UTC)
STEP = Decimal("0.00001")
NONE = Limit("none")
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
                yield [(replace(history, measurements=[baseline, *later]), sent)]


def at_random():
    random = Random(4)
    for _ in range(1500):
        case = []
        for method in random.choice([[TILTING], [TILTING], [AXIAL], [TILTING, AXIAL]]):
            days = sorted(random.sample(range(60, 120), random.randint(0, 4)))
            measurements = [
                measured(
                    day,
                    {
                        point: Decimal(random.choice([0, 30, 30, 31, 35, 45, 60, 90, 230, 300])) / 100
                        for point in random.choice(["ab", "ab", "ab", "ab", "a", "abc"])
                    },
                    baseline=random.random() < 0.5,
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
            )
            case.append((history, random.randint(0, len(days))))
        yield case


def on_the_tablet(case):
    unused = {method: (History(method, date(2024, 1, 1), NONE), 0) for method in (TILTING, AXIAL)}
    wear, pending, verdicts = {}, [], []
    for method, (history, sent) in (unused | {history.method: (history, sent) for history, sent in case}).items():
        known = replace(history, measurements=history.measurements[:sent])
        wear[method] = wear_for_tablet(known, judge(known), ZoneInfo("UTC"))
        verdicts.append(judge(history))
        pending += [
            {
                "method": method,
                "measured_at": one.at.isoformat(),
                "baseline": one.baseline,
                "load_setup": one.load_setup,
                "gauge_resolution_mm": one.gauge_resolution_mm and str(one.gauge_resolution_mm),
                "readings": [{"point": point, "value_mm": f"{value:f}"} for point, value in one.readings.items()],
            }
            for one in history.measurements[sent:]
        ]
    server = overall(verdicts)
    expected = [
        server.status,
        list(server.reasons),
        condition(server.status, provisional=server.provisional, checks_in_doubt=False),
        *(None if mm is None else int(mm / STEP) for mm in (server.wear_mm, server.limit_mm)),
    ]
    return [{"wear": wear, "findings": [], "doubt_at": "9000-01-01T00:00:00Z"}, pending], expected


@pytest.fixture
def run(page):
    page.goto("/login/")
    return lambda script, *data: page.evaluate(
        f"async (text) => {{ const v = await import('/static/field/verdict.js'), data = JSON.parse(text); {script} }}",
        json.dumps(data),
    )


def test_tablet_and_server_agree(run):
    given, expected = zip(*map(on_the_tablet, [*at_every_boundary(), *at_random()]), strict=True)
    answers = json.loads(
        run(
            """return JSON.stringify(data.map(([bearing, pending]) => v.judge(bearing, pending))
                 .map((one) => [one.status, one.reasons, one.condition, one.wear, one.limit]))""",
            *given,
        )
    )
    assert {status for status, *_ in expected} == {*JUDGED, *UNJUDGED}
    for case, answer, wanted in zip(given, answers, expected, strict=True):
        assert answer == wanted, case


def test_typed_numbers_are_exact_and_a_slipped_point_is_noticed(run):
    assert run("return [v.toSteps('2,90') - v.toSteps('.3'), v.stepsToMm(v.toSteps('0.0125', 'in'))]") == [
        260000,
        "0.3175",
    ]
    history = History(TILTING, INSTALLED.date(), LIMITS[0], [measured(1, {"1": Decimal("1.20")})])
    (bearing, _), _ = on_the_tablet([(history, 1)])
    asked = run(
        "return data[1].map((mm) => v.implausible(data[0], 'tilting_clearance', '1', v.toSteps(mm)))",
        bearing,
        ["1.25", "12.5", "0.125", "7"],
    )
    assert asked == [None, {"suggestion": 125000}, {"suggestion": 125000}, {"suggestion": 70000}]
