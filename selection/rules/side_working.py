"""What the side checks share."""

from collections.abc import Callable, Hashable
from decimal import Decimal
from functools import cache, wraps
from typing import Any, TypeVar

from fleet.catalogue.makers import CATALOGUE_EDITION
from fleet.catalogue.spec import Spec
from selection.rules.working import NOT_CHECKED, Factor, Figure, Outcome

Check = TypeVar("Check", bound=Callable[[Spec, Any], Any])
_MOST_REMEMBERED = 2000


def same_for(key: Callable[[Spec], Hashable]) -> Callable[[Check], Check]:
    """A search puts one machine's inputs to the whole catalogue, so bearings alike in `key` share an answer.

    `key` must hold all that the check reads of a bearing.
    """

    def decorate(check: Check) -> Any:
        latest: tuple[object, dict[Hashable, Any]] = (None, {})

        @wraps(check)
        def remembering(spec: Spec, inputs: object) -> Any:
            nonlocal latest
            asked, answers = latest  # one read, so that another thread cannot mix two machines
            if asked is not inputs or len(answers) > _MOST_REMEMBERED:
                answers = {}
                latest = (inputs, answers)
            alike = key(spec)
            if (answer := answers.get(alike)) is None:
                answer = answers[alike] = check(spec, inputs)
            return answer

        return remembering

    return decorate


@cache
def not_checked(check: str, *reasons: str) -> Outcome:
    return Outcome(check, NOT_CHECKED, reasons=reasons)


def printed(symbol: str, value: float, maker: str, quantity: str = "") -> Factor:
    return Factor(symbol, value, CATALOGUE_EDITION[maker], "maker", quantity)


def span(millimetres: Decimal | int) -> Figure:
    return Figure(float(millimetres) / 1000, "span")


def those(**applies: object) -> tuple[str, ...]:
    """Gives the names of the arguments that are true, as the reasons for an outcome."""
    return tuple(filter(applies.get, applies))
