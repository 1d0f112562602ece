"""Run by Installation.scene, in a process that has the installation's settings."""

import os
import sys


def crane():
    """One bearing with a baseline of 0.30 mm and a limit of 2.6 mm, and a planner who gets no digest."""
    from inspections.models.mail import MailPreferences
    from tests import build

    site = build.site("North Quay", "Europe/Amsterdam")
    planner = build.person("planner", site)
    MailPreferences.objects.update_or_create(user=planner, defaults={"digest": "off"})
    build.measure(planner, build.bearing(planner, build.machine(planner, site)), ago=10, baseline=True)


def technician_token():
    from fleet.models import Site
    from fleet.operations.tokens import issue_token
    from tests import build

    print(issue_token(build.person("technician", Site.objects.get()), name="test"), end="")


def waiting_mail(count):
    from fleet.models import User
    from inspections.mail.outbox import queue

    for number in range(int(count)):
        queue(f"note:{number}", User.objects.get(username="planner"), f"Note {number:02}", "Text")


if __name__ == "__main__":
    from slewlog.commands.start import start

    os.environ["DJANGO_SETTINGS_MODULE"] = "slewlog.settings"
    start()
    globals()[sys.argv[1]](*sys.argv[2:])
