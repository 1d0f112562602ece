"""The makers' load factors by application. They name applications differently; matching them to one list is ours."""

import csv
from functools import cache
from importlib.resources import files

from fleet.catalogue.makers import CATALOGUE_EDITION, CHENGHUI, DV_B, LIEBHERR, ROTHE_ERDE
from selection.rules.loads import Loading
from selection.rules.working import Factor

_PREFIXES = {LIEBHERR: "liebherr", ROTHE_ERDE: "rothe_erde", CHENGHUI: "chenghui", DV_B: "dv_b"}
_SYMBOLS = {"k_rep": "Krep", "f_stat": "fstat", "f_life": "fL", "f_dyn": "fdyn", "revolutions": "U"}


@cache
def applications() -> dict[str, dict[str, str]]:
    with (files("selection.rules") / "data/applications.csv").open(encoding="utf-8") as table:
        return {row["application"]: row for row in csv.DictReader(table)}


def _cell(application: str, maker: str, name: str) -> str:
    return applications().get(application, {}).get(f"{_PREFIXES.get(maker)}_{name}", "")


def needs_special_criteria(application: str, maker: str) -> bool:
    return _cell(application, maker, "f_stat") == "special"


def factor(loading: Loading, maker: str, name: str) -> Factor | None:
    """The user's factor, or else `maker`'s for the application, if it prints one."""
    if name in loading.factors:
        return Factor(_SYMBOLS[name], loading.factors[name], loading.factors_source, "entered")
    cell = _cell(loading.application, maker, name)
    return Factor(_SYMBOLS[name], float(cell), CATALOGUE_EDITION[maker]) if cell not in ("", "special") else None
