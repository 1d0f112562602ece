"""The makers' load factors by application. They name applications differently; matching them to one list is ours."""

import csv
from functools import cache
from importlib.resources import files

from fleet.makers import declared_makers, maker_named
from fleet.makers.typos import refuse_unknown
from selection.rules.loads import Loading
from selection.rules.working import Factor

_SYMBOLS = {"k_rep": "Krep", "f_stat": "fstat", "f_life": "fL", "f_dyn": "fdyn", "revolutions": "U"}
CRANE_K_REP = 1.3  # ours, for a crane that has no printed Krep


@cache
def applications() -> dict[str, dict[str, str]]:
    """Gives each application's name, and every maker's factors for it under keys such as `dv_b_f_stat`."""
    with (files("selection.rules") / "data/applications.csv").open(encoding="utf-8") as table:
        rows = {row["application"]: row for row in csv.DictReader(table)}
    for maker in declared_makers().values():
        printed = {row["application"]: row for row in maker.rows("load-factors")}
        refuse_unknown(maker, "load-factors.csv, application", printed, rows)
        names = [name for name in _SYMBOLS if any(name in row for row in printed.values())]
        for application, row in rows.items():
            row |= {f"{maker.folder}_{name}": printed.get(application, {}).get(name, "") for name in names}
    return rows


def _cell(application: str, maker: str, name: str) -> str:
    return applications().get(application, {}).get(f"{maker_named(maker).folder}_{name}", "")


def needs_special_criteria(application: str, maker: str) -> bool:
    return _cell(application, maker, "f_stat") == "special"


def _is_crane(application: str) -> bool:
    return application in applications() and not {"crane", "trolley"}.isdisjoint(application.split("_"))


def factor(loading: Loading, maker: str, name: str) -> Factor | None:
    """Gives the user's factor, or else `maker`'s for the application, if it prints one."""
    if name in loading.factors:
        return Factor(_SYMBOLS[name], loading.factors[name], loading.factors_source, "entered")
    cell = _cell(loading.application, maker, name)
    if not cell and name == "k_rep" and _is_crane(loading.application):
        return Factor(_SYMBOLS[name], CRANE_K_REP, "", "default")
    if cell in ("", "special"):
        return None
    return Factor(_SYMBOLS[name], float(cell), maker_named(maker).catalogue_edition)
