"""Checks every catalogue row on a small crane's loads. Run as `python -m benchmarks.catalogue_check`.

Cold is the first pass in a new process, which also reads the catalogue and fits the estimates. Warm is the median of
the passes after it. Both are CPU time, which other work on the machine disturbs less than the clock.
"""

import json
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from time import process_time

from fleet.catalogue.rows import all_specs
from selection.rules.loads import Drive, LoadCase, Loading, SpectrumStep
from selection.rules.search import Room, lightest

TARGET_S = 0.5
WARM_PASSES = 5
LOADING = Loading(
    application="deck_crane_grab",
    cases=(LoadCase(400, 20, 600, "working"), LoadCase(470, 0, 780, "test"), LoadCase(300, 28, 700, "extreme")),
    spectrum=(
        SpectrumStep(400, 20, 600, revolutions=6_000),
        SpectrumStep(350, 15, 450, revolutions=15_000),
        SpectrumStep(300, 10, 300, revolutions=30_000),
        SpectrumStep(250, 10, 120, revolutions=9_000),
    ),
    revolutions_per_hour=6,
    hours_per_year=1_500,
    drive=Drive(40, 70, speed_rpm=1, pinions=2, pinion_teeth=14, efficiency=0.9, inertia_kgm2=900_000, run_up_s=5),
    lowest_temperature_c=-15,
    highest_temperature_c=40,
    bolt_class="10.9",
)


def _measure() -> dict[str, float]:
    seconds = []
    for _ in range(1 + WARM_PASSES):
        start = process_time()
        found = lightest(LOADING, Room())
        seconds.append(process_time() - start)
    assert found.considered == len(all_specs())
    return {
        "rows": found.considered,
        "carrying": len(found.carrying),
        "cold_cpu_s": round(seconds[0], 3),
        "warm_cpu_s": round(median(seconds[1:]), 3),
        "target_s": TARGET_S,
    }


def run() -> dict[str, float]:
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as fresh:
        return fresh.submit(_measure).result()


if __name__ == "__main__":
    print(json.dumps(run(), indent=2))
