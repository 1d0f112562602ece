from typing import Any

from django.core.management import CommandError

from slewlog.management.base import ProductCommand
from slewlog.startup import start

MACHINES_AT_A_TIME = 25  # they are locked while they are read


class Command(ProductCommand):
    help = "Check every machine's records against its hash chain, and its stored status against its records."

    def handle(self, *args: Any, **options: Any) -> None:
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
            self.stdout.write(str(fault))
        if faults:
            others = f" {len(faults) - 1} more are listed above." if faults[1:] else ""
            raise CommandError(f"{faults[0]}{others}")
        self.stdout.write(
            f"Verified: {len(machines)} machines, {Link.objects.count()} links. Nothing was altered or removed."
        )
