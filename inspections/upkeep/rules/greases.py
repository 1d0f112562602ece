"""The greases that each maker lists, and how much to use."""

import re
import unicodedata
from decimal import Decimal

from fleet.catalogue.spec import Spec
from fleet.makers import maker_named
from inspections.upkeep.rules.task_kinds import TASK_KINDS

USES: dict[str, str] = {code: kind.grease_list for code, kind in TASK_KINDS.items() if kind.grease_list}
_BRANDS = re.compile(
    r"(?:agip|aral|avia|bechem|bp|castrol|elf|eni|esso|exxon|fina|fuchs|klue?ber|liebherr|lubritech|mobil|motul|shell"
    r"|totalenergies|total)*"
)
_MOLYBDENUM = re.compile(r"mos2|moly|molub")
_FREE_OF_IT = re.compile(r"(?:no|non|without)(?:mos2|moly)|(?:mos2|moly|molybdenum)free")


def _squeezed(name: str) -> str:
    """NFKD turns a subscript into a digit and parts an accent from its letter."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).casefold())


def _rows(maker: str, task: str) -> list[dict[str, str]]:
    uses = [USES.get(task)]
    declared = maker_named(maker)
    if declared.greasing.raceway_greases_suit_gear and task == "gear_lubrication":
        uses.append("raceway")
    return [row for use in uses for row in declared.rows("greases") if row["use"] == use]


def approved_greases(maker: str, task: str) -> list[str]:
    return list(dict.fromkeys(map(_full_name, _rows(maker, task))))


def temperature_ranges(maker: str, task: str) -> dict[str, tuple[int, int]]:
    """Gives the range in °C of each approved grease for which the maker prints one."""
    rows = (row for row in _rows(maker, task) if row.get("lowest_c"))
    return {_full_name(row): (int(row["lowest_c"]), int(row["highest_c"])) for row in rows}


def _full_name(row: dict[str, str]) -> str:
    return f"{row['brand']} {row['name']}".strip()


def _is_product(typed: str, row: dict[str, str]) -> bool:
    product = _squeezed(row["name"])
    brand = typed.removesuffix(product)
    return typed.endswith(product) and (brand == _squeezed(row["brand"]) or bool(_BRANDS.fullmatch(brand)))


def grease_warning(maker: str, task: str, name: str) -> str:
    """Gives nothing for a listed grease or an empty name, and otherwise `forbidden`, `no_list` or `not_listed`.

    Case, spacing and the brand do not matter. The grade does: EP 0 is not EP 2.
    """
    typed, rows = _squeezed(name), _rows(maker, task)
    if not name.strip() or any(_is_product(typed, row) for row in rows):
        return ""
    forbids_molybdenum = maker_named(maker).greasing.forbids_molybdenum and USES.get(task) == "raceway"
    if forbids_molybdenum and _MOLYBDENUM.search(_FREE_OF_IT.sub("", typed)):
        return "forbidden"
    return "not_listed" if rows else "no_list"


def minimum_quantity_cm3(spec: Spec) -> Decimal | None:
    """Gives None unless the maker prints a quantity."""
    return maker_named(spec.maker).greasing.minimum_cm3(spec)
