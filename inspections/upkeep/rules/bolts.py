"""Each ring's bolts, their maker's torque and preload, and the order of tightening."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import pi
from typing import Literal

from fleet.catalogue.spec import Spec
from fleet.makers import maker_named

RINGS = ("outer", "inner")
MOST_BOLTS = 200
LARGEST_BY_TORQUE_MM = 30  # above it, friction scatters too much to rely on torque alone
STEEL_MODULUS = 205_000  # N/mm²
_COARSE_PITCH = {10: 1.5, 12: 1.75, 14: 2, 16: 2, 18: 2.5, 20: 2.5, 22: 2.5, 24: 3, 27: 3, 30: 3.5, 33: 3.5, 36: 4}
_COARSE_PITCH |= {39: 4, 42: 4.5, 45: 4.5, 48: 5, 52: 5, 56: 5.5, 60: 5.5, 64: 6, 72: 6, 80: 6, 90: 6, 100: 6}
# Which rows of the table serve a tool. `torque` is either torque tool; `model_test` finds a torque by elongation.
_SERVES = {
    "power": {"power", "torque", "model_test", "any"},
    "wrench": {"wrench", "torque", "model_test", "any"},
    "tensioner": {"tensioner", "any"},
}
# Our defaults. A hole is too wide beyond both of the first two, which ISO 273's coarse series stays within.
WIDEST_HOLE_RATIO, WIDEST_HOLE_PLAY_MM = 1.2, 2.5
INCH_STAND_IN_SHARE = 0.06  # 3/4 in for M20, 1 in for M24

Misfit = Literal["other_thread", "hole_too_narrow", "hole_too_wide", "other_size"]


@dataclass(frozen=True)
class Ring:
    name: str
    count: int | None
    size: str
    hole_mm: Decimal | None


@dataclass(frozen=True)
class _Thread:
    metric: bool
    diameter_mm: float
    pitch: float | None  # in mm, or in threads per inch

    def mates(self, other: "_Thread") -> bool:
        same_pitch = None in (self.pitch, other.pitch) or self.pitch == other.pitch
        return (self.metric, self.diameter_mm) == (other.metric, other.diameter_mm) and same_pitch


@dataclass(frozen=True)
class Tightening:
    bolt_class: str
    tool: str
    torque_nm: Decimal | None
    preload_kn: Decimal | None
    source: str


@dataclass(frozen=True)
class Elongation:
    """The bolt's stretch is `ends_mm`, plus each strain times that part's share of the clamp length."""

    ends_mm: float
    shank_strain: float
    thread_strain: float


def standard_size(typed: str) -> str:
    """`m 24` and `M24x3` are M24. A fine pitch stays in the name, so it finds no coarse thread's torque."""
    text = " ".join(typed.upper().split())
    metric = re.fullmatch(r"M ?(\d{1,3})(?: ?[X×] ?(\d(?:[.,]\d+)?))?", text)
    if not metric:
        return text
    diameter, pitch = int(metric[1]), metric[2] and float(metric[2].replace(",", "."))
    return f"M{diameter}x{pitch:g}" if pitch and pitch != _COARSE_PITCH.get(diameter) else f"M{diameter}"


def coarse_diameter_mm(size: str) -> int | None:
    metric = re.fullmatch(r"M(\d+)", size)
    return int(metric[1]) if metric else None


def ring_of(spec: Spec, name: str) -> Ring:
    """A tapped ring takes its thread's size. No size is ever inferred from a hole, or from the other ring."""
    size = standard_size(getattr(spec, f"{name}_thread") or spec.bolt_size)
    return Ring(name, getattr(spec, f"{name}_bolt_count"), size, getattr(spec, f"{name}_hole_mm"))


def misfit(spec: Spec, name: str, size: str) -> Misfit | None:
    """Why bolts of `size` cannot be this ring's. None if they can, or if nothing known of the ring says otherwise."""
    ring, size = ring_of(spec, name), standard_size(size)
    if not size:
        return None
    bolt, own = _thread(size), _thread(ring.size)
    same = size == ring.size or bool(bolt and own and bolt.mates(own))
    if getattr(spec, f"{name}_thread"):
        return None if same else "other_thread"
    if bolt and ring.hole_mm:
        hole = float(ring.hole_mm)
        if bolt.diameter_mm >= hole:
            return "hole_too_narrow"
        if hole > max(bolt.diameter_mm * WIDEST_HOLE_RATIO, bolt.diameter_mm + WIDEST_HOLE_PLAY_MM):
            return "hole_too_wide"
        # A plain hole takes any pitch, and the nearest size of the other system.
        if own and abs(bolt.diameter_mm / own.diameter_mm - 1) <= (bolt.metric != own.metric) * INCH_STAND_IN_SHARE:
            return None
    return "other_size" if ring.size and not same else None


def _thread(size: str) -> _Thread | None:
    """Reads the start of a standard size, so a length or a class may follow: M20X80, 3/4-10 UNC X 4."""
    if metric := re.match(r"M ?([1-9]\d{0,2})(?!\d)(?: ?[xX×] ?(\d(?:[.,]\d+)?)(?!\d))?", size):
        pitch = float(metric[2].replace(",", ".")) if metric[2] else _COARSE_PITCH.get(int(metric[1]))
        return _Thread(True, int(metric[1]), pitch)
    inches = r"(?:[1-4][ -])?[1-9]\d?/[1-9]\d?|[1-4](?= ?(?:[-\"″]|IN|UN))"
    if inch := re.match(rf"({inches}) ?(?:[\"″]|INCH|IN)?(?: ?- ?(\d+(?:\.\d+)?))?", size):
        diameter = sum(map(Fraction, re.split("[ -]", inch[1])))
        return _Thread(False, float(diameter) * 25.4, float(inch[2]) if inch[2] else None)
    return None


def tightenings(maker: str, size: str, bolt_class: str = "", tool: str = "") -> list[Tightening]:
    """Gives only this maker's own rows. An empty class or tool matches every row."""
    declared = maker_named(maker)
    found = [
        Tightening(
            row["bolt_class"],
            row["tool"],
            Decimal(row["torque_nm"]) if row["torque_nm"] else None,
            Decimal(row["preload_kn"]) if row["preload_kn"] else None,
            declared.bolting.editions[row["edition"]] if row.get("edition") else declared.maintenance_edition,
        )
        for row in declared.rows("bolts")
        if row["size"] == size and bolt_class in ("", row["bolt_class"]) and (not tool or row["tool"] in _SERVES[tool])
    ]
    return [replace(tightening, torque_nm=None) for tightening in found] if tool == "tensioner" else found


def far_from(value: Decimal | None, published: list[Decimal | None]) -> bool:
    """Whether the value lies more than a quarter outside the published figures, which suggests a slip."""
    known = [figure for figure in published if figure]
    return bool(value and known and not min(known) * Decimal("0.75") <= value <= max(known) * Decimal("1.25"))


def elongation(size: str, preload_kn: Decimal | None) -> Elongation | None:
    """Δl = F / E · (0.8 d / AN + 0.5 d / A3 + l1 / AN + l2 / A3), for coarse threads above M30 with ISO 4032 nuts.

    AN is the nominal section, A3 the thread's core, l1 the shank and l2 the free thread (Rothe Erde, later edition).
    """
    diameter = coarse_diameter_mm(size)
    if not preload_kn or diameter is None or diameter not in _COARSE_PITCH or diameter <= LARGEST_BY_TORQUE_MM:
        return None
    core = diameter - 1.22687 * _COARSE_PITCH[diameter]
    shank, thread = (float(preload_kn) * 1000 / STEEL_MODULUS / (pi / 4 * across**2) for across in (diameter, core))
    return Elongation(diameter * (0.8 * shank + 0.5 * thread), shank, thread)


def crosswise_sequence(count: int) -> list[int]:
    """Bolt numbers in the order of tightening: each bolt, then the one opposite, then on into the widest gap."""
    if count % 4 == 0:
        sector = count // 4
        offsets = [0, 2 * sector, sector, 3 * sector]
    else:
        sector = (count + 1) // 2
        offsets = [0, sector]
    return [start + offset + 1 for start in _halving(sector) for offset in offsets if start + offset < count]


def _halving(length: int) -> list[int]:
    order, gaps = [0], [(0, length)]
    while gaps := [gap for gap in gaps if gap[1] - gap[0] > 1]:
        low, high = max(gaps, key=lambda gap: gap[1] - gap[0])
        gaps.remove((low, high))
        middle = (low + high) // 2
        order.append(middle)
        gaps += [(low, middle), (middle, high)]
    return order
