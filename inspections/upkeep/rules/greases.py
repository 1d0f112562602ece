"""The greases that each maker lists, and how much to use."""

import re
import unicodedata
from decimal import Decimal

from fleet.catalogue.makers import CHENGHUI, LIEBHERR
from fleet.catalogue.spec import Spec
from inspections.upkeep.rules.tables import table

USES = {"raceway_lubrication": "raceway", "grease_change": "raceway", "gear_lubrication": "gear"}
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
    if maker == LIEBHERR and task == "gear_lubrication":
        uses.append("raceway")  # Liebherr allows its raceway greases on the gear too
    return [row for use in uses for row in table("greases") if (row["maker"], row["use"]) == (maker, use)]


def approved_greases(maker: str, task: str) -> list[str]:
    return list(dict.fromkeys(f"{row['brand']} {row['name']}".strip() for row in _rows(maker, task)))


def _is_product(typed: str, product: str) -> bool:
    return typed.endswith(product) and bool(_BRANDS.fullmatch(typed.removesuffix(product)))


def grease_warning(maker: str, task: str, name: str) -> str:
    """Empty for a listed grease or no name; else `forbidden`, `no_list` or `not_listed`.

    Case, spacing and the brand do not matter. The grade does: EP 0 is not EP 2.
    """
    typed, rows = _squeezed(name), _rows(maker, task)
    if not name.strip() or any(_is_product(typed, _squeezed(row["name"])) for row in rows):
        return ""
    if maker == CHENGHUI and USES.get(task) == "raceway" and _MOLYBDENUM.search(_FREE_OF_IT.sub("", typed)):
        return "forbidden"
    return "not_listed" if rows else "no_list"


def minimum_quantity_cm3(spec: Spec) -> Decimal | None:
    """0.005 / 3 × raceway diameter × height, in mm. Only Chenghui gives a quantity."""
    if spec.maker != CHENGHUI or not spec.raceway_diameter_mm or not spec.height_mm:
        return None
    return Decimal("0.005") * spec.raceway_diameter_mm * spec.height_mm / 3
