import os
import secrets
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

import django
from django.conf import settings
from django.core.management import CommandError

from slewlog.management.base import ProductCommand, nothing_found

MACHINES_AT_A_TIME = 25  # they are locked while they are read


class Command(ProductCommand):
    help = "Check every machine's records against its hash chain, and its stored status against its records."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--heads",
            type=Path,
            action="append",
            metavar="FILE",
            help="a backup, or the monthly mail's chain-heads.txt: the chains must still hold its heads",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        # This command writes nothing. So it does not call `start`, and keeps the settings from storing a new key.
        if not settings.configured:
            os.environ["SLEWLOG_SECRET_KEY"] = secrets.token_urlsafe()
            django.setup()
        from fleet.models import Machine
        from fleet.models.ledger import Link
        from fleet.operations.heads import read_heads
        from fleet.operations.verify import first_faults, lost_heads
        from inspections.condition.operations.stale import stale_statuses
        from inspections.condition.operations.status_rows import RULES_VERSION
        from inspections.management.upgrade import APPS_WITH_STATUSES
        from inspections.models import BearingStatus
        from inspections.reports.checking import printed_head_faults
        from slewlog.trial_upgrade import as_if_migrated

        heads = [head for path in options.get("heads") or () for head in read_heads(path)]
        with as_if_migrated() as unmigrated_apps:
            machines = list(Machine.objects.select_related("site").order_by("pk"))
            broken = {
                fault.machine: fault
                for first in range(0, len(machines), MACHINES_AT_A_TIME)
                for fault in first_faults(machines[first : first + MACHINES_AT_A_TIME])
            }
            for fault in printed_head_faults():
                broken.setdefault(fault.machine, fault)
            faults = [*map(str, broken.values()), *lost_heads(heads)]
            if unmigrated_apps.isdisjoint(APPS_WITH_STATUSES):
                stale = [str(fault) for one in machines if one not in broken for fault in stale_statuses(one)]
                if faults and stale:
                    self.stdout.write("Settle the altered records first: `slewlog rebuild` would judge by them.")
                faults += stale
                if unmigrated_apps or BearingStatus.objects.filter(rules_version__lt=RULES_VERSION).exists():
                    self.stdout.write("An upgrade is pending: the next start, or `slewlog rebuild`, carries it out.")
            elif machines:
                self.stdout.write(
                    "An upgrade is pending, so the stored statuses were not compared. "
                    "The next start, or `slewlog rebuild`, works them all out again."
                )
            links = Link.objects.count()
        for line in faults[1:]:
            self.stdout.write(line)
        if faults:
            others = f" More faults are listed above: {len(faults) - 1}." if faults[1:] else ""
            raise CommandError(f"{faults[0]}{others}")
        self.stdout.write(f"Verified: {len(machines)} machines, {links} links. The records match their chains.")
        if not machines:
            self.stdout.write(nothing_found())
        if heads:
            self.stdout.write(f"The chains still hold all {len(heads)} kept heads.")
