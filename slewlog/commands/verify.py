"""Check every machine's records against its hash chain, and its stored status against its records."""

from argparse import ArgumentParser, Namespace

from django.core.management import CommandError

from slewlog.commands.start import start

MACHINES_AT_A_TIME = 25  # they are locked while they are read


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none."""


def run(options: Namespace) -> None:
    start()
    from fleet.models import Machine
    from fleet.models.ledger import Link
    from fleet.operations.verify import first_faults
    from inspections.condition.operations.stale import stale_statuses

    machines, faults = list(Machine.objects.select_related("site").order_by("pk")), []
    for first in range(0, len(machines), MACHINES_AT_A_TIME):
        faults += first_faults(machines[first : first + MACHINES_AT_A_TIME])
    faults = faults or [fault for machine in machines for fault in stale_statuses(machine)]
    for fault in faults[1:]:
        print(fault)
    if faults:
        others = f" {len(faults) - 1} more are listed above." if faults[1:] else ""
        raise CommandError(f"{faults[0]}{others}")
    print(f"Verified: {len(machines)} machines, {Link.objects.count()} links. Nothing was altered or removed.")
