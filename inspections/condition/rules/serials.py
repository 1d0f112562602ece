"""Recognises one physical ring across its fittings, by its maker and serial number."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from fleet.catalogue.makers import known_maker
from inspections.wear.rules.verdict import severity

# What people type when there is no number to read, without separators.
_PLACEHOLDER = re.compile(
    r"0*|x+|n[avk]|ka|nil|null|none|no|nr|sn|tb[acd]|todo|test|new|used|various|missing|illegible|unreadable|unbekannt"
    r"|unk|unkn|unknown|not(known|available|applicable|readable|legible|visible|found|recorded)"
    r"|no(serial|sn|plate|nameplate|number)(number|no)?|see(name)?plate"
)


@dataclass(frozen=True)
class Fitting:
    bearing_id: int
    installed_on: date | None
    in_service: bool
    wear_status: str = "no_data"
    evidence_status: str = "no_data"  # its wear without unconfirmed changes, or `stop` if it left under a finding
    renumbered: bool = False  # it had this number until that was corrected

    @property
    def place(self) -> tuple[date, bool, int]:
        """An undated fitting is the latest while it is in service, and the earliest once it has left."""
        return self.installed_on or (date.max if self.in_service else date.min), self.in_service, self.bearing_id


@dataclass(frozen=True)
class Past:
    earlier: Fitting | None = None  # the fitting that the ring left last
    also_in_service: Sequence[Fitting] = ()
    disputed: Fitting | None = None  # another fitting that shows wear, where the dates do not say whose it is


def serial_key(maker: str, serial: str) -> str:
    """The same whatever the case and separators. Empty for a placeholder, which matches nothing."""
    number = _letters_and_digits(serial)
    return "" if _PLACEHOLDER.fullmatch(number) else f"{_letters_and_digits(known_maker(maker) or maker)} {number}"


def gravity(status: str) -> int:
    """The severity of a wear status. A ring that left with a crack or the like counts as one at its limit."""
    return severity("limit_reached" if status == "stop" else status)


def past_of(own: Fitting, others: Sequence[Fitting]) -> Past:
    """`others` have the same key."""
    left = [
        fitting for fitting in others if not fitting.in_service and not fitting.renumbered and fitting.place < own.place
    ]
    overlapping = [fitting for fitting in others if own.in_service and fitting not in left]
    worn = [fitting for fitting in overlapping if gravity(fitting.evidence_status)]
    return Past(
        max(left, key=lambda fitting: fitting.place, default=None),
        [fitting for fitting in overlapping if fitting.in_service and not fitting.renumbered],
        max(worn, key=lambda fitting: gravity(fitting.evidence_status), default=None),
    )


def _letters_and_digits(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())
