"""Run by Installation.scene, in a process that has the installation's settings."""

import json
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


def technician_headers():
    """For the API and for pages."""
    from django.test import Client

    from fleet.models import Site
    from fleet.operations.tokens import issue_token
    from tests import build

    technician, browser = build.person("technician", Site.objects.get()), Client()
    browser.force_login(technician, backend="django.contrib.auth.backends.ModelBackend")
    cookie = f"sessionid={browser.session.session_key}"
    print(json.dumps({"Authorization": f"Token {issue_token(technician, name='test')}", "Cookie": cookie}))


def quay(machines, tablets):
    """A site with a bearing on each machine. Prints the bearings' ids and a token for each tablet."""
    from fleet.operations.locks import batch
    from fleet.operations.tokens import issue_token
    from tests import build

    site = build.site("East Quay")
    planner = build.person("planner", site, name="east-planner")
    technician = build.person("technician", site, name="east-technician")
    with batch():
        bearings = [build.bearing(planner, build.machine(planner, site, f"Crane {n}")) for n in range(int(machines))]
    tokens = [issue_token(technician, name=f"Tablet {n}") for n in range(int(tablets))]
    print(json.dumps({"bearings": [bearing.pk for bearing in bearings], "tokens": tokens}))


def waiting_mail(count):
    from fleet.models import User
    from inspections.mail.outbox import queue

    for number in range(int(count)):
        queue(f"note:{number}", User.objects.get(username="planner"), f"Note {number:02}", "Text")


def connections(url):
    """A feed and a webhook at a mock server, for the scene `crane`."""
    from fleet.models import Machine
    from inspections.telematics.operations.feeds import add_feed
    from inspections.webhooks.operations import add_webhook
    from tests import build

    admin = build.person("admin")
    Machine.objects.update(telematics_id="P1")
    add_feed(admin, name="Quay", url=f"{url}/Fleet/1", username="quay", password="secret")
    add_webhook(admin, url=f"{url}/hook")


if __name__ == "__main__":
    from slewlog.startup import start

    os.environ["DJANGO_SETTINGS_MODULE"] = "slewlog.settings"
    start()
    globals()[sys.argv[1]](*sys.argv[2:])
