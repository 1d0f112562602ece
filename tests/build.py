"""Short ways to set a scene, through the product's own operations."""

from datetime import timedelta
from decimal import Decimal

from django.utils import timezone
from rest_framework.test import APIClient

from fleet.models import Site, User
from fleet.operations.bearings import register_bearing
from fleet.operations.machines import create_machine
from fleet.operations.tokens import issue_token
from inspections.models import BearingStatus, Task
from inspections.wear.operations.measurements import record_measurement

PASSWORD = "ring-gear-test-1"


def days_ago(days):
    return timezone.now() - timedelta(days=days)


def site(name, time_zone="UTC"):
    return Site.objects.create(name=name, time_zone=time_zone)


def person(role, *sites, name=None):
    name = name or role
    user = User.objects.create_user(name, f"{name}@example.org", PASSWORD, role=role)
    user.sites.set(sites)
    return user


def api(user):
    client = APIClient()
    client.credentials(HTTP_AUTHORIZATION=f"Token {issue_token(user, name='test')}")
    return client


def machine(user, site, tag="Crane 1"):
    return create_machine(user, site, tag=tag)


def bearing(user, machine, **options):
    defaults = {
        "position": "Slew",
        "maker": "Rothe Erde",
        "designation": "061.25.0855.500.11.1503",
        "installed_on": days_ago(20).date(),
        "hours_at_installation": Decimal(0),
    }
    return register_bearing(user, machine, **defaults | options)


def measure(user, bearing, first="0.30", *, others="0.30", ago=0, **options):
    """Tilting clearance at points 1 to 4, `ago` days back."""
    readings = {"1": Decimal(first)} | dict.fromkeys("234", Decimal(others))
    defaults = {"method": "tilting_clearance", "measured_at": days_ago(ago), "readings": readings}
    return record_measurement(user, bearing, **defaults | options)[0]


def status(bearing):
    return BearingStatus.objects.get(bearing=bearing)


def task(bearing, name):
    return Task.objects.get(bearing=bearing, task=name)
