"""What a machine asks of its bearing, and what a data sheet says that a bearing can carry. In kN, kNm and m."""

from collections.abc import Mapping
from dataclasses import dataclass, field

CASE_KINDS = ("working", "test", "extreme")
MOUNTINGS = ("supported", "suspended", "horizontal_axis")
FACTORS = ("k_rep", "f_stat", "f_life", "f_dyn", "revolutions")
DEFAULT_BOLT_CLASS, WEAK_BOLT_CLASS = "10.9", "8.8"  # the makers' curves and ratings assume the first


@dataclass(frozen=True)
class Load:
    axial_kn: float
    radial_kn: float
    moment_knm: float


@dataclass(frozen=True)
class LoadCase(Load):
    kind: str = "working"
    name: str = ""


@dataclass(frozen=True)
class SpectrumStep(Load):
    """All steps of a spectrum have revolutions, or all have a share of the time in per cent."""

    revolutions: float | None = None
    share: float | None = None

    @property
    def weight(self) -> float:
        return self.revolutions or self.share or 0


@dataclass(frozen=True)
class Drive:
    torque_knm: float | None = None  # at the ring, in normal slewing
    peak_torque_knm: float | None = None
    speed_rpm: float | None = None  # of the ring
    pinions: int = 1
    pinion_teeth: int | None = None
    efficiency: float | None = None
    inertia_kgm2: float | None = None
    run_up_s: float | None = None


@dataclass(frozen=True)
class Loading:
    application: str = ""
    mounting: str = "supported"
    cases: tuple[LoadCase, ...] = ()
    spectrum: tuple[SpectrumStep, ...] = ()
    factors: Mapping[str, float] = field(default_factory=dict)  # the user's, in place of the application's
    factors_source: str = ""
    revolutions_per_hour: float | None = None  # slewing, in full turns per operating hour
    hours_per_year: float | None = None
    drive: Drive = Drive()
    lowest_temperature_c: float | None = None
    highest_temperature_c: float | None = None
    bolt_class: str = ""
    support_material: str = ""

    @property
    def all_loads(self) -> tuple[LoadCase | SpectrumStep, ...]:
        return (*self.cases, *self.spectrum)


Curve = tuple[tuple[float, float], ...]  # (axial kN, moment kNm), from the moment axis towards the axial one


@dataclass(frozen=True)
class Capacity:
    """The curves and ratings that a user entered from the maker's data sheet."""

    static_curve: Curve = ()
    life_curve: Curve = ()
    bolt_curve: Curve = ()
    static_rating_kn: float | None = None
    dynamic_rating_kn: float | None = None
    source: str = ""
