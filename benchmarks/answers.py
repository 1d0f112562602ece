"""How much of each maker's catalogue gets an answer on ordinary crane loads. Run as `python -m benchmarks.answers`."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from benchmarks.figures import Figure
from fleet.catalogue.rows import all_specs
from fleet.catalogue.spec import Spec
from selection.rules.check import check
from selection.rules.loads import LoadCase, Loading
from selection.rules.yardstick import compare

APPLICATIONS = ("deck_crane_cargo", "tower_crane_top_medium", "slewing_crane_cargo", "shipyard_crane")
VERDICTS = ("pass", "indicative", "fail")
COLUMNS = ("verdict", "consult_maker", "incomplete", "comparison", "either")
# Any ring would do as the installed one: a comparison needs only each side's design and size.
INSTALLED = ("Rothe Erde", "061.25.0855.500.11.1503")


def loading_for(spec: Spec, application: str) -> Loading:
    """The crane is sized to the ring: Fa = 250 D² kN, Fr = 0.05 Fa and Mk = Fa · D, with a test at 1.25 times that."""
    metres = float(spec.raceway_diameter_mm or 1000) / 1000
    axial = 250 * metres**2
    working = (axial, 0.05 * axial, axial * metres)
    test = LoadCase(1.25 * working[0], 1.25 * working[1], 1.25 * working[2], "test")
    return Loading(application, cases=(LoadCase(*working), test))


def counts() -> dict[str, Counter[str]]:
    found: dict[str, Counter[str]] = defaultdict(Counter)
    installed = next(spec for spec in all_specs() if (spec.maker, spec.designation) == INSTALLED)
    for spec in all_specs():
        compared = compare(installed, spec) is not None
        for application in APPLICATIONS:
            verdict = check(spec, loading_for(spec, application)).verdict
            judged = verdict in VERDICTS
            found[spec.maker].update(
                {"checks": 1, "verdict" if judged else verdict: 1, "comparison": compared, "either": judged or compared}
            )
    return {**found, "All makers": sum(found.values(), Counter())}


def figures() -> Iterator[Figure]:
    for maker, count in counts().items():
        shown = ", ".join(f"{name} {100 * count[name] / count['checks']:.1f} %" for name in COLUMNS)
        yield Figure(
            f"Answers: {maker}", "a verdict or a comparison for each", shown, count["either"] == count["checks"]
        )


if __name__ == "__main__":
    for figure in figures():
        print(f"{figure.work}: {figure.shown}")
