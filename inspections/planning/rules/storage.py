"""How long a spare keeps in the maker's standard preservation."""

from dataclasses import dataclass

from fleet.catalogue.makers import CHENGHUI, DV_B, LIEBHERR, MAINTENANCE_EDITION, ROTHE_ERDE


@dataclass(frozen=True)
class Preservation:
    """It lasts `months` plus `days` from delivery."""

    months: int
    days: int
    store: str  # "roofed", "closed", "heated" or "packed": what the maker assumes
    source: str


_PERIODS = {
    ROTHE_ERDE: (6, 0, "roofed"),
    LIEBHERR: (0, 42, "heated"),
    DV_B: (12, 0, "closed"),
    CHENGHUI: (12, 0, "packed"),
}
_IN_A_HEATED_STORE = _PERIODS | {ROTHE_ERDE: (12, 0, "heated")}  # enclosed, above 12 °C


def preservation(maker: str, *, heated: bool = False) -> Preservation | None:
    period = (_IN_A_HEATED_STORE if heated else _PERIODS).get(maker)
    return Preservation(*period, MAINTENANCE_EDITION[maker]) if period else None
