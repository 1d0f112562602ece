"""The bearing makers. Each package in this folder declares one as `MAKER`, beside its data files."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from fleet.makers.declaration import Maker
from fleet.makers.typos import BadMaker, refuse_typos

_UNKNOWN = Maker(package="", name="", catalogue_edition="", maintenance_edition="")


@cache
def declared_makers() -> dict[str, Maker]:
    """Every maker by name, in the order in which lists show them."""
    found = [import_module(f"{__name__}.{module.name}").MAKER for module in iter_modules(__path__) if module.ispkg]
    for index, maker in enumerate(found):
        refuse_typos(maker)
        if twin := next((other for other in found[:index] if other.name == maker.name), None):
            raise BadMaker(maker, "name", f"fleet/makers/{twin.folder} has the same one.")
    return {maker.name: maker for maker in sorted(found, key=lambda maker: (maker.list_position, maker.name))}


def maker_named(name: str) -> Maker:
    """A name that nobody declares gives a maker that says nothing, so our defaults apply."""
    return declared_makers().get(name, _UNKNOWN)


def rows_of_all_makers(table: str) -> tuple[dict[str, str], ...]:
    return tuple(row for maker in declared_makers().values() for row in maker.rows(table))
