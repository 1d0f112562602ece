"""A crane's weights and radii, and the load cases that are built from them."""

from dataclasses import replace
from math import isclose

from django.utils.translation import gettext_lazy as _

from selection.rules.crane import Crane, load_cases
from selection.rules.loads import LoadCase, Loading

CASE_NAMES = {
    "wind_largest": _("Largest reach, with wind"),
    "test_largest": _("Largest reach, 25 % test"),
    "working_largest": _("Largest reach, no wind"),
    "wind_smallest": _("Smallest reach, with wind"),
    "test_smallest": _("Smallest reach, 25 % test"),
    "working_smallest": _("Smallest reach, no wind"),
    "backward": _("Backward, no load"),
}
LONGEST_SPAN_M = 300


def named_cases(crane: Crane) -> list[LoadCase]:
    return [replace(case, name=str(CASE_NAMES[case.name])) for case in load_cases(crane)]


def is_built(case_name: str) -> bool:
    return case_name in map(str, CASE_NAMES.values())


def with_cases_of(crane: Crane, loading: Loading) -> Loading:
    """The crane's cases replace those built for a crane earlier. Cases that the user gave stay."""
    return replace(loading, cases=(*named_cases(crane), *(case for case in loading.cases if not is_built(case.name))))


def has_cases_of(crane: Crane, loading: Loading) -> bool:
    """It is false once one of the crane's cases has been changed or removed by hand. A form rounds them a little."""

    def matches(built: LoadCase, case: LoadCase) -> bool:
        pairs = ((built.axial_kn, case.axial_kn), (built.moment_knm, case.moment_knm))
        return built.kind == case.kind and all(isclose(*pair, rel_tol=1e-5, abs_tol=1e-3) for pair in pairs)

    return all(any(matches(built, case) for case in loading.cases) for built in load_cases(crane))
