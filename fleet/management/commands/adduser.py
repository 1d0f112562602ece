from argparse import ArgumentParser
from typing import Any

from django.db import transaction

from slewlog.management.base import ProductCommand
from slewlog.startup import start


class Command(ProductCommand):
    help = "Add a person, and print a one-time link for choosing a password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--role", required=True, choices=["technician", "planner", "manager", "admin"])
        parser.add_argument("--email", default="")
        parser.add_argument("--site", action="append", default=[], metavar="NAME", help="may be repeated")
        parser.add_argument("--token", action="store_true", help="print an API token as the last line")

    def handle(self, *args: Any, **options: Any) -> None:
        start()
        from fleet.operations.people import add_account, password_link
        from fleet.operations.sites import find_or_add_site
        from fleet.operations.tokens import issue_token

        with transaction.atomic():
            sites = [find_or_add_site(name) for name in options["site"]]
            user = add_account(
                username=options["name"],
                role=options["role"],
                email=options["email"],
                sites=[site for site, _ in sites],
            )
            token = issue_token(user, name="adduser") if options["token"] else None
        for site, added in sites:
            if added:
                self.stdout.write(f"Added the site {site}, on UTC. Set its time zone under Sites.")
        self.stdout.write(f"Added {user.username} as {user.role}. Choose a password at {password_link(user)}")
        if token:
            self.stdout.write(token)
