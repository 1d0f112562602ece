"""A result with its working. It holds codes and numbers; selection/words/labels.py has the words."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from selection.rules.loads import Curve

VERDICTS = ("pass", "indicative", "incomplete", "consult_maker", "fail")  # best to worst
# An outcome may also have one of these, which leave the verdict alone.
NOT_CHECKED, INFORMATION = "not_checked", "information"
STATIC_ONLY = "static_only"  # the reason on a life that was not judged


class Figure(NamedTuple):
    value: float
    quantity: str = ""  # one of slewlog.units.QUANTITIES, "temperature" (°C), "rpm", "seconds", or none


def force(kn: float) -> Figure:
    return Figure(kn, "force")


def moment(knm: float) -> Figure:
    return Figure(knm, "moment")


@dataclass(frozen=True)
class Step:
    """`symbol` = `formula` = `result`. Each {name} in the formula is one of `values`."""

    symbol: str
    formula: str
    values: Mapping[str, Figure]
    result: Figure
    load: str = ""  # which load it is for: "case:0", "spectrum:1" or none


@dataclass(frozen=True)
class Factor:
    symbol: str
    value: float
    source: str
    origin: str = "maker"  # or entered, estimate, default
    quantity: str = ""


@dataclass(frozen=True)
class Diagram:
    curve: Curve
    loads: tuple[tuple[str, float, float], ...]  # which load, and its axial force and moment as the method plots them


@dataclass(frozen=True)
class Outcome:
    check: str  # static, life, bolt_curve, or one of the side checks
    status: str
    safety: float | None = None  # capacity over load; below 1 falls short
    value: float | None = None  # the headline figure, such as the life in revolutions
    required: float | None = None
    quantity: str = ""  # of those two
    reasons: tuple[str, ...] = ()
    source: str = ""  # of the method
    factors: tuple[Factor, ...] = ()
    steps: tuple[Step, ...] = ()
    diagram: Diagram | None = None


@dataclass(frozen=True)
class Result:
    verdict: str
    method: str  # rating, curve, estimate or none
    governing: str  # the check that decides
    outcomes: tuple[Outcome, ...]

    def outcome(self, check: str) -> Outcome | None:
        return next((outcome for outcome in self.outcomes if outcome.check == check), None)

    @property
    def static_safety(self) -> float | None:
        return getattr(self.outcome("static"), "safety", None)

    @property
    def life_revolutions(self) -> float | None:
        return getattr(self.outcome("life"), "value", None)

    @property
    def reasons(self) -> tuple[str, ...]:
        """Why the verdict is not `pass`, gravest first."""
        deciding = [outcome for outcome in self.outcomes if outcome.status in VERDICTS[1:]]
        deciding.sort(key=lambda outcome: -VERDICTS.index(outcome.status))
        return tuple(dict.fromkeys(reason for outcome in deciding for reason in outcome.reasons))
