"""What a row of the demo's table can say. Times are counted back from today, so the demo never ages."""

from dataclasses import dataclass, field
from typing import Any

from fleet.catalogue.wear_limits import TILTING


@dataclass(frozen=True)
class Ring:
    """A bearing and its life so far."""

    maker: str
    designation: str
    years: float  # since installation
    worn: float | None  # the share of its limit that the worst point has used; None if never measured
    position: str = "Slew"
    duty: str = "normal"
    methods: tuple[str, ...] = (TILTING,)
    points: int = 4
    clearance_mm: float = 0.30  # when new
    accelerating: bool = False
    baseline: str = "commissioning"  # or late, accepted, assumed, none
    entered_limit: tuple[str, str, str] | None = None  # kind, mm, source
    greasing: tuple[int, str] | None = None  # a chosen interval in months, and its source
    overdue: tuple[str, ...] = ()  # tasks
    due_soon: tuple[str, ...] = ()
    mishap: str = ""  # voided_typo, gauge_slipped or extra_digit
    retired_years_ago: float | None = None
    amusement_ride: bool = False
    preloaded: bool = False
    fitted_new: bool = True
    data: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Rig:
    """A machine of the demo, with its bearings and how much it is used."""

    tag: str
    description: str
    hours_per_day: float
    rings: list[Ring]
    new_meter_days_ago: int | None = None
    unread_days: int = 0  # since anybody noted the meter or worked on the machine
    nameplate: dict[str, Any] = field(default_factory=dict)  # make, model, serial and year built


@dataclass(frozen=True)
class Place:
    """A site of the demo, with its machines."""

    name: str
    time_zone: str
    owner: str
    load_setup: str
    rigs: list[Rig]
