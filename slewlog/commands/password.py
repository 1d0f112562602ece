"""Print a one-time link with which a person chooses a new password."""

from argparse import ArgumentParser, Namespace

from django.core.management import CommandError

from slewlog.commands.start import start


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name")


def run(options: Namespace) -> None:
    start()
    from fleet.models import User
    from fleet.operations.people import password_link

    user = User.objects.filter(username__iexact=options.name, is_active=True).first()
    if user is None:
        raise CommandError(f"there is no active account named {options.name}")
    print(password_link(user))
