from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from slewlog.management.base import ProductCommand
from slewlog.startup import start


class Command(ProductCommand):
    help = "Print a one-time link with which a person chooses a new password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")

    def handle(self, *args: Any, **options: Any) -> None:
        start()
        from fleet.models import User
        from fleet.operations.people import password_link

        user = User.objects.filter(username__iexact=options["name"], is_active=True).first()
        if user is None:
            raise CommandError(f"there is no active account named {options['name']}")
        self.stdout.write(password_link(user))
