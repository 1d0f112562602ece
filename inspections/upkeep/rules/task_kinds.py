"""Each kind of task is declared here once. The schedule, pages, API, tablet, import and export all read this list."""

from dataclasses import dataclass
from typing import Literal

from fleet.makers.upkeep import ByDuty, Every

RACEWAY_LUBRICATION = "raceway_lubrication"
GEAR_LUBRICATION = "gear_lubrication"
BOLT_CHECK = "bolt_check"
WEAR_MEASUREMENT = "wear_measurement"
SEAL_CHECK = "seal_check"
GREASE_CHANGE = "grease_change"
BOLT_REPLACEMENT = "bolt_replacement"

# The fields that a service can hold besides its time, hours and note, in the groups in which a task asks for them.
DETAIL_FIELDS = {
    "grease": ("grease", "grease_cm3"),
    "bolts": ("loose_bolts", "replaced_bolts"),
    "seals": ("passed",),
}


def gettext_noop(text: str) -> str:
    """Marks a label for translation without importing Django. labels.py translates it."""
    return text


@dataclass(frozen=True)
class TaskKind:
    code: str  # stored in records, so it never changes; at most 30 characters
    label: str
    default_interval: Every | ByDuty | None = None  # ours, for a maker that declares none
    details: Literal["grease", "bolts", "seals", ""] = ""  # a group of DETAIL_FIELDS
    grease_list: Literal["raceway", "gear", ""] = ""  # which of the maker's lists of greases applies
    figures: str = ""  # "bolts", or the name of the function in figures/tasks.py that gives them
    safety: bool = False  # it is due at least every two years, and at once when a finding calls for an inspection
    greasing: bool = False  # it is due before and after a lay-up
    geared_only: bool = False
    off_unless_chosen: bool = False  # it is scheduled only once a planner has chosen an interval

    @property
    def detail_fields(self) -> tuple[str, ...]:
        return DETAIL_FIELDS.get(self.details, ())


_DECLARED = [
    TaskKind(
        RACEWAY_LUBRICATION,
        gettext_noop("Grease raceway"),
        ByDuty(light=Every(hours=100, months=3), normal=Every(hours=100, months=3), severe=Every(hours=50, months=3)),
        details="grease",
        grease_list="raceway",
        figures="raceway_greasing",
        greasing=True,
    ),
    TaskKind(
        GEAR_LUBRICATION,
        gettext_noop("Grease gear"),
        Every(days=7),
        details="grease",
        grease_list="gear",
        figures="gear_greasing",
        greasing=True,
        geared_only=True,
    ),
    TaskKind(
        BOLT_CHECK,
        gettext_noop("Check bolts"),
        Every(hours=500, months=6),
        details="bolts",
        figures="bolts",
        safety=True,
    ),
    TaskKind(WEAR_MEASUREMENT, gettext_noop("Measure wear"), Every(hours=1000, months=12), figures="wear", safety=True),
    TaskKind(SEAL_CHECK, gettext_noop("Check seals"), Every(months=6), details="seals", figures="seals"),
    TaskKind(
        GREASE_CHANGE,
        gettext_noop("Change grease"),
        details="grease",
        grease_list="raceway",
        figures="raceway_greasing",
    ),
    TaskKind(
        BOLT_REPLACEMENT,
        gettext_noop("Replace bolts"),
        Every(hours=14_000, months=84),
        details="bolts",
        figures="bolts",
        off_unless_chosen=True,
    ),
]
TASK_KINDS = {kind.code: kind for kind in _DECLARED}
