from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from slewlog.lanes import Lane
from slewlog.management.base import ProductCommand
from slewlog.startup import start


class Command(ProductCommand):
    help = "Say whether a queue's background work is being done, and fail if it is not."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--queue", choices=[lane.value for lane in Lane], default=Lane.ALERTS.value)

    def handle(self, *args: Any, **options: Any) -> None:
        start()
        from inspections.background.heartbeat import pulses
        from inspections.mail.trouble import alert_trouble

        pulse = pulses()[Lane(options["queue"])]
        last = f"last sweep {pulse.beat_at:%Y-%m-%d %H:%M:%S} UTC" if pulse.beat_at else "no sweep yet"
        report = f"{options['queue']}: {pulse.state}, {last}"
        if options["queue"] == Lane.ALERTS and (trouble := alert_trouble()):
            raise CommandError(f"{report}, but an alert is {trouble}: see the outbox.")
        if not pulse.is_sound:
            raise CommandError(report)
        self.stdout.write(report)
