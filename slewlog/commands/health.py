"""Say whether a queue's background work is being done, and fail if it is not."""

from argparse import ArgumentParser, Namespace

from django.core.management import CommandError

from slewlog.commands.start import start
from slewlog.lanes import Lane


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--queue", choices=[lane.value for lane in Lane], default=Lane.ALERTS.value)


def run(options: Namespace) -> None:
    start()
    from inspections.background.heartbeat import pulses

    pulse = pulses()[Lane(options.queue)]
    last = f"last sweep {pulse.beat_at:%Y-%m-%d %H:%M:%S} UTC" if pulse.beat_at else "no sweep yet"
    report = f"{options.queue}: {pulse.state}, {last}"
    if not pulse.is_sound:
        raise CommandError(report)
    print(report)
