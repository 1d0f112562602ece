"""The tangential force on the ring's teeth."""

from fleet.catalogue.spec import Spec
from fleet.makers import lenders, maker_named
from selection.rules.judging import falls_short
from selection.rules.loads import Drive
from selection.rules.side_working import not_checked, span
from selection.rules.working import Factor, Figure, Outcome, Step, force, moment

SOURCE = lenders.TOOTH_FORCE.catalogue_edition


def gear_checks(spec: Spec, drive: Drive) -> list[Outcome]:
    checks = (
        ("gear_force", drive.torque_knm, spec.tooth_force_normal_kn, "no_torque"),
        ("gear_force_max", drive.peak_torque_knm, spec.tooth_force_max_kn, "no_peak_torque"),
    )
    return [
        _tooth_force(check, spec, torque, drive.pinions, float(permitted or 0))
        if torque and spec.gear != "none"
        else not_checked(check, "no_gear" if spec.gear == "none" else missing)
        for check, torque, permitted, missing in checks
    ]


def _tooth_force(check: str, spec: Spec, torque: float, pinions: int, permitted: float) -> Outcome:
    """No maker says how pinions share a torque: a pass needs one to take it all, a fail holds even for equal shares."""
    pitch = spec.gear_pitch_diameter_mm or (spec.gear_module_mm or 0) * (spec.gear_teeth or 0)
    if not pitch:
        return Outcome(check, "incomplete", reasons=("no_gear_size",))
    diameter = span(pitch)
    whole = 2 * torque / diameter.value
    share = whole / max(pinions, 1)
    steps = [Step("Ft", "2 · {M} / {d}", {"M": moment(torque), "d": diameter}, force(whole))]
    if pinions > 1:
        steps.append(Step("Ft,shared", "{Ft} / {i}", {"Ft": force(whole), "i": Figure(pinions)}, force(share)))
    if not permitted:
        return Outcome(check, "incomplete", None, whole, None, "force", ("no_tooth_force",), SOURCE, (), tuple(steps))

    safety = permitted / whole
    steps.append(Step("S", "{Fperm} / {Ft}", {"Fperm": force(permitted), "Ft": force(whole)}, Figure(safety)))
    reasons: tuple[str, ...]
    status, reasons = "pass", ()
    if falls_short(permitted / share):
        status, reasons = "fail", ("gear_overload",)
    elif falls_short(safety):
        status, reasons = "consult_maker", ("gear_needs_sharing",)
    edition = maker_named(spec.maker).catalogue_edition if spec.series else ""
    limit = Factor("Fperm", permitted, edition, "maker" if edition else "entered", "force")
    return Outcome(check, status, safety, whole, permitted, "force", reasons, SOURCE, (limit,), tuple(steps))
