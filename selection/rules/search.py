"""The lightest catalogue bearings that carry given loads within given dimensions."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from math import inf
from typing import NamedTuple

from fleet.catalogue.rows import all_specs
from fleet.catalogue.spec import Spec
from selection.rules.check import screen
from selection.rules.loads import Loading
from selection.rules.replacements import Capacities

CARRYING = ("pass", "indicative")
SIZE_UNPUBLISHED = "size_unpublished"
LARGEST_MM = 20_000


@dataclass(frozen=True)
class Room:
    """What is left empty does not narrow the search."""

    max_outer_diameter_mm: Decimal | None = None
    min_inner_diameter_mm: Decimal | None = None
    max_height_mm: Decimal | None = None
    gear: str = ""
    maker: str = ""
    design: str = ""

    def takes(self, spec: Spec) -> bool | None:
        """Gives None if the answer depends on a dimension that is not published."""
        if any(getattr(self, name) not in ("", getattr(spec, name)) for name in ("gear", "maker", "design")):
            return False
        bounds = (
            (spec.outer_diameter_mm, self.max_outer_diameter_mm, 1),
            (spec.inner_diameter_mm, self.min_inner_diameter_mm, -1),
            (spec.height_mm, self.max_height_mm, 1),
        )
        within = [
            None if size is None else sign * size <= sign * bound for size, bound, sign in bounds if bound is not None
        ]
        return False if False in within else None if None in within else True


class Summary(NamedTuple):
    """A result without its working, which is too slow to keep for hundreds of bearings."""

    verdict: str
    method: str
    static_safety: float | None
    life_revolutions: float | None
    reasons: tuple[str, ...]


@dataclass
class Found:
    carrying: list[tuple[Spec, Summary]] = field(default_factory=list)  # lightest first, unpublished weights last
    failed: int = 0
    not_judged: Counter[str] = field(default_factory=Counter)  # each bearing once, under its gravest reason

    @property
    def considered(self) -> int:
        return len(self.carrying) + self.failed + self.not_judged.total()

    def with_verdict(self, verdict: str) -> list[tuple[Spec, Summary]]:
        return [(spec, result) for spec, result in self.carrying if result.verdict == verdict]


def lightest(loading: Loading, room: Room, capacities: Capacities | None = None) -> Found:
    found = Found()
    for spec, result in screen(
        (spec for spec in all_specs() if room.takes(spec) is not False), loading, capacities or {}
    ):
        if result.verdict == "fail":
            found.failed += 1
        elif result.verdict not in CARRYING:
            found.not_judged[next(iter(result.reasons), result.verdict)] += 1
        elif room.takes(spec) is None:
            found.not_judged[SIZE_UNPUBLISHED] += 1
        else:
            found.carrying.append((spec, Summary(*(getattr(result, name) for name in Summary._fields))))
    found.carrying.sort(key=lambda row: (float(row[0].weight_kg or inf), CARRYING.index(row[1].verdict)))
    return found
