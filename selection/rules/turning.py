"""The torque, power and drive that turn a bearing. They size the drive, and never judge the bearing."""

from functools import lru_cache
from math import pi

from fleet.catalogue.spec import Spec
from fleet.makers import lenders, maker_named
from selection.rules.friction import friction, is_type_110
from selection.rules.judging import falls_short, static_loads
from selection.rules.loads import Drive, Loading
from selection.rules.side_working import not_checked, printed, same_for, span, those
from selection.rules.working import INFORMATION, Factor, Figure, Outcome, Step, moment

_KNM = 4.4482216152605 * 0.3048 / 1000  # in one ft·lbf
_MESH = printed("ηz", 0.99, lenders.DRIVES.name)


def drive_checks(spec: Spec, loading: Loading) -> list[Outcome]:
    torque, turning, power = _at_the_ring(spec, loading)
    return [turning, power, _drive_size(spec.gear == "none", spec.gear_teeth, torque, loading.drive)]


@same_for(lambda spec: (spec.maker, spec.design, spec.raceway_diameter_mm, is_type_110(spec)))
def _at_the_ring(spec: Spec, loading: Loading) -> tuple[float, Outcome, Outcome]:
    turning = _turning_torque(spec, loading)
    torque = max(turning.value or 0, loading.drive.torque_knm or 0)
    return torque, turning, _power(torque, loading.drive)


def _turning_torque(spec: Spec, loading: Loading) -> Outcome:
    drive, loads = loading.drive, list(static_loads(loading))
    # A machine does not slew under its extreme, out-of-service load.
    loads = [(name, load) for name, load in loads if getattr(load, "kind", "") != "extreme"] or loads
    found = None
    if loads and spec.raceway_diameter_mm:
        found = friction(spec, span(spec.raceway_diameter_mm), loads, drive.speed_rpm or 0)
    if found is None:
        return not_checked("turning_torque", "no_friction_data")
    torque, steps = found.knm, found.steps
    if run_up := _acceleration(drive):
        torque += run_up.result.value
        steps += (run_up, Step("M", "{Mr} + {Ma}", {"Mr": moment(found.knm), "Ma": run_up.result}, moment(torque)))
    remarks = those(
        torque_below_friction=drive.torque_knm and drive.torque_knm < found.knm,
        no_acceleration=not run_up,
        wind_left_out=True,
    )
    return Outcome(
        "turning_torque",
        INFORMATION,
        value=torque,
        quantity="moment",
        reasons=found.remarks + remarks,
        source=maker_named(found.maker).catalogue_edition,
        factors=found.factors,
        steps=steps,
    )


def _acceleration(drive: Drive) -> Step | None:
    if not (drive.inertia_kgm2 and drive.speed_rpm and drive.run_up_s):
        return None
    values = {
        "I": Figure(drive.inertia_kgm2, "inertia"),
        "n": Figure(drive.speed_rpm, "rpm"),
        "t": Figure(drive.run_up_s, "seconds"),
    }
    knm = drive.inertia_kgm2 * pi * drive.speed_rpm / (30 * drive.run_up_s) / 1000
    return Step("Ma", "{I} · π · {n} / (30 · {t})", values, moment(knm))


def _power(torque: float, drive: Drive) -> Outcome:
    if not (torque and drive.speed_rpm and drive.efficiency):
        missing = those(no_torque=not torque, no_speed=not drive.speed_rpm, no_efficiency=not drive.efficiency)
        return not_checked("power", *missing)
    kilowatts = torque * pi * drive.speed_rpm / 30 / drive.efficiency
    values = {"M": moment(torque), "n": Figure(drive.speed_rpm, "rpm"), "η": Figure(drive.efficiency)}
    return Outcome(
        "power",
        INFORMATION,
        value=kilowatts,
        quantity="power",
        source=lenders.POWER.catalogue_edition,
        factors=(Factor("η", drive.efficiency, "", "entered"),),
        steps=(Step("P", "{M} · π · {n} / (30 · {η})", values, Figure(kilowatts, "power")),),
    )


@lru_cache(maxsize=256)
def _drive_size(gearless: bool, teeth: int | None, torque: float, drive: Drive) -> Outcome:
    if gearless:
        return not_checked("drive_size", "no_gear")
    if not (torque and teeth and drive.pinion_teeth):
        missing = those(no_torque=not torque, no_gear_size=not teeth, no_pinion_teeth=not drive.pinion_teeth)
        return not_checked("drive_size", *missing)
    pinions, peak = max(drive.pinions, 1), max(drive.peak_torque_knm or 0, torque)
    ratio = drive.pinion_teeth / teeth / (pinions * _MESH.value)
    gearing = {
        "z1": Figure(drive.pinion_teeth),
        "z2": Figure(teeth),
        "i": Figure(pinions),
        "ηz": Figure(_MESH.value),
    }
    at_ring = {"Mp": torque, "Mp,max": peak} if peak > torque else {"Mp": torque}
    steps = tuple(
        Step(symbol, "{M} · {z1} / {z2} / ({i} · {ηz})", {"M": moment(knm), **gearing}, moment(knm * ratio))
        for symbol, knm in at_ring.items()
    )
    chosen = _smallest_drive(torque * ratio, peak * ratio)
    reasons = those(
        drive_from_liebherr=chosen,
        no_drive_large_enough=not chosen,
        drive_shared_equally=pinions > 1,
        pinion_formula_corrected=True,
    )
    source = lenders.DRIVES.catalogue_edition
    return Outcome(
        "drive_size", INFORMATION, None, torque * ratio, None, "moment", reasons, source, (*chosen, _MESH), steps
    )


def _smallest_drive(knm: float, peak_knm: float) -> tuple[Factor, ...]:
    for size, (running, most) in lenders.DRIVE_SIZES.items():
        if not falls_short(min(running * _KNM / knm, most * _KNM / peak_knm)):
            return (
                printed(f"TFEM (DAT {size})", running * _KNM, lenders.DRIVES.name, "moment"),
                printed(f"TMax (DAT {size})", most * _KNM, lenders.DRIVES.name, "moment"),
            )
    return ()
