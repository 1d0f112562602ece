"""How long a spare keeps in the maker's standard preservation."""

from dataclasses import dataclass

from fleet.makers import maker_named


@dataclass(frozen=True)
class Preservation:
    """It lasts `months` plus `days` from delivery."""

    months: int
    days: int
    store: str  # "roofed", "closed", "heated" or "packed": what the maker assumes
    source: str


def preservation(maker: str, *, heated: bool = False) -> Preservation | None:
    declared = maker_named(maker)
    life = (declared.heated_shelf_life if heated else None) or declared.shelf_life
    return Preservation(life.months, life.days, life.store, declared.maintenance_edition) if life else None
