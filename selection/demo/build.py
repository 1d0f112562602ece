"""Synthetic loads and a spare for the demo fleet."""

from datetime import timedelta

from fleet.models import Bearing, Role, User
from inspections.planning.operations.spares import store_spare
from selection.operations.loads import set_loads
from selection.rules.loads import LoadCase, Loading, SpectrumStep

LOADS = {
    "MHC-01": Loading(
        "floating_crane_cargo",
        cases=(
            LoadCase(1500, 60, 2500, "working"),
            LoadCase(1700, 0, 3400, "test"),
            LoadCase(2000, 180, 3750, "extreme", "Storm"),
        ),
        spectrum=(SpectrumStep(1500, 60, 2500, 4300), SpectrumStep(700, 55, 950, 56_000)),
        revolutions_per_hour=12,
        hours_per_year=1400,
    ),
    "GC-03": Loading(
        "slewing_crane_grab",
        cases=(LoadCase(1250, 0, 1200, "working"), LoadCase(1300, 0, 1900, "test")),
        factors={"k_rep": 1.3},
        factors_source="As for a ship loader (synthetic)",
        revolutions_per_hour=10,
        hours_per_year=2000,
    ),
}


def add_selection() -> None:
    planner = User.objects.get(role=Role.PLANNER)
    for tag, loading in LOADS.items():
        set_loads(planner, Bearing.objects.get(machine__tag=tag, retired_on=None), loading)
    worn = Bearing.objects.get(machine__tag="GC-03", retired_on=None)
    site = worn.machine.site
    delivered = site.today() - timedelta(days=175)
    store_spare(
        planner, site, maker=worn.maker, designation=worn.designation, preserved_on=delivered, serial="DEMO-SPARE"
    )
