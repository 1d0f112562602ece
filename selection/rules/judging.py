"""What the rating and curve methods share."""

from collections.abc import Iterator, Sequence

from fleet.catalogue.spec import ROLLER_DESIGNS, Spec
from fleet.makers import lenders
from selection.rules.applications import factor
from selection.rules.loads import Load, Loading
from selection.rules.working import Factor, Figure, force, moment

# Unit conversion and the last bits of a float must not decide a result that is exactly at its limit.
TOLERANCE = 1e-9


def falls_short(safety: float) -> bool:
    return safety < 1 - TOLERANCE


def life_exponent(spec: Spec) -> float:
    return 10 / 3 if spec.design in ROLLER_DESIGNS else 3


def figures(load: Load) -> dict[str, Figure]:
    return {"Fa": force(load.axial_kn), "Fr": force(load.radial_kn), "Mk": moment(load.moment_knm)}


def static_loads(loading: Loading) -> Iterator[tuple[str, Load]]:
    """Yields every load that the bearing meets, including the spectrum's steps."""
    yield from ((f"case:{index}", case) for index, case in enumerate(loading.cases))
    yield from ((f"spectrum:{index}", step) for index, step in enumerate(loading.spectrum))


def life_loads(loading: Loading) -> Sequence[tuple[str, Load, float]]:
    """The spectrum's steps with their weights, or else the working cases, of which the worst counts alone."""
    if loading.spectrum:
        return [(f"spectrum:{index}", step, step.weight) for index, step in enumerate(loading.spectrum)]
    return [(f"case:{index}", case, 1) for index, case in enumerate(loading.cases) if case.kind == "working"]


def required_revolutions(loading: Loading, maker: str = "") -> Factor | None:
    """Gives the spectrum's revolutions, or the user's own, or else the application's. They hold for every maker."""
    if total := sum(step.revolutions or 0 for step in loading.spectrum):
        return Factor("U", total, "", "entered")
    return factor(loading, lenders.REVOLUTIONS.name, "revolutions")
