"""The verdict as it stood after each measurement, in time that grows only in step with their number."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from decimal import Decimal

from inspections.wear.rules.verdict import History, Measured, Verdict, judge


def verdicts_over_time(history: History, wanted: Collection[str]) -> Iterator[tuple[str, Verdict]]:
    """For each wanted key, oldest first, what `judge` says of the measurements up to that one.

    Only a few of them can matter: the first, the baseline, and at each point the latest, the two with the largest drop
    between them, and the most and the least worn, before the baseline and since. So a verdict's status, figures and
    reasons are exact, but it lists only those measurements.
    """
    telling: dict[tuple[str, str], Measured] = {}
    drops: dict[tuple[str, str], Decimal] = {}
    for measured in judge(history).measurements:
        telling.setdefault(("first", ""), measured)
        if measured.baseline:
            telling.setdefault(("baseline", ""), measured)
        era = "since" if ("baseline", "") in telling else "before"
        for point, value in measured.readings.items():
            telling["latest", point] = measured
            worst = telling.get((era, point))
            if worst is None or history.sign * (value - worst.readings[point]) >= 0:
                telling[era, point] = measured
            least = telling.get(("least", point))
            if least is None or history.sign * (value - least.readings[point]) < 0:
                least = telling["least", point] = telling[f"least {era}", point] = measured
            drop = history.sign * (value - least.readings[point])
            if drop >= drops.get((era, point), 0):
                drops[era, point] = drop
                telling[f"drop from {era}", point], telling[f"drop to {era}", point] = least, measured
        if measured.key in wanted:
            few = list({kept.key: kept for kept in telling.values()}.values())
            yield measured.key, judge(replace(history, measurements=few))
