"""Checks beside the raceway's. One whose inputs were not entered leaves the verdict alone."""

from fleet.catalogue.spec import Spec
from selection.rules.bolting import bolt_checks
from selection.rules.gear import gear_checks
from selection.rules.loads import Loading
from selection.rules.running import speed, temperature
from selection.rules.turning import drive_checks
from selection.rules.working import Outcome


def side_checks(spec: Spec, loading: Loading) -> list[Outcome]:
    return [*deciding_checks(spec, loading), *drive_checks(spec, loading)]


def deciding_checks(spec: Spec, loading: Loading) -> list[Outcome]:
    """Runs every side check except those of the drive, which only inform."""
    return [
        *gear_checks(spec, loading.drive),
        *bolt_checks(spec, loading),
        speed(spec, loading.drive),
        temperature(spec, loading),
    ]
