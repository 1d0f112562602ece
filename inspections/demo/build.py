"""Fills an empty database with the synthetic fleet of `table.py`, through the same operations as any user."""

from datetime import datetime
from decimal import Decimal
from random import Random

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.utils import timezone

from fleet.models import Bearing, Machine, Role, Site, User
from fleet.operations.bearings import register_bearing, retire_bearing
from fleet.operations.locks import batch
from fleet.operations.machines import create_machine
from fleet.operations.meters import record_meter_reading
from fleet.operations.sites import create_site
from inspections.demo.attachments import add_attachments
from inspections.demo.checks import add_checks
from inspections.demo.curves import YEAR, Clock
from inspections.demo.letterheads import add_letterheads
from inspections.demo.life import Life
from inspections.demo.manuals import add_machines_with_manuals
from inspections.demo.planning import add_planning
from inspections.demo.scenario import Place, Rig, Ring
from inspections.demo.second_hand import add_second_hand_machines
from inspections.demo.table import PLACES

PASSWORD = "demo"
METER_ROUNDS_DAYS_AGO = (150, 120, 90, 60, 30, 14, 1)


@transaction.atomic
def build_demo() -> None:
    """Build the whole demo in one transaction. There is one user for each role, named after it."""
    now, password = timezone.now(), make_password(PASSWORD)
    with batch():
        users = {
            role: User.objects.create(username=role, email=f"{role}@example.org", role=role, password=password)
            for role in Role.values
        }
        for place in PLACES:
            site = create_site(users[Role.PLANNER], name=place.name, time_zone=place.time_zone, owner=place.owner)
            for user in users.values():
                user.sites.add(site)
                user.forget_sites()
            for rig in place.rigs:
                _play(rig, place, site, users[Role.TECHNICIAN], users[Role.PLANNER], now)
        add_second_hand_machines(users[Role.PLANNER], users[Role.TECHNICIAN], Site.objects.get(name=PLACES[0].name))
        add_machines_with_manuals(users[Role.PLANNER], users[Role.TECHNICIAN], Site.objects.get(name=PLACES[0].name))
        add_checks(users)
    add_planning(users)
    add_attachments(users)
    add_letterheads(users[Role.PLANNER])


def _play(rig: Rig, place: Place, site: Site, technician: User, planner: User, now: datetime) -> None:
    machine = create_machine(planner, site, tag=rig.tag, description=rig.description, **rig.nameplate)
    age_days = max(round(ring.years * YEAR) for ring in rig.rings)
    clock = Clock(now, site.zone, age_days, rig.hours_per_day, rig.new_meter_days_ago)
    _read_meter(technician, machine, clock, rig)
    for number, ring in enumerate(rig.rings):
        random = Random(f"{rig.tag} {number}")
        bearing = _register(planner, machine, clock, ring, random)
        life = Life(ring, bearing, clock, technician, planner, place.load_setup, rig.unread_days, random)
        life.play()
        if life.ended:
            retired_on = clock.at(life.ended).date()
            retire_bearing(planner, bearing, retired_on=retired_on, reason="Replaced as planned, near its wear limit")


def _register(planner: User, machine: Machine, clock: Clock, ring: Ring, random: Random) -> Bearing:
    installed = round(ring.years * YEAR)
    return register_bearing(
        planner,
        machine,
        position=ring.position,
        maker=ring.maker,
        designation=ring.designation,
        installed_on=clock.at(installed).date(),
        hours_at_installation=clock.hours(installed),
        serial=f"DEMO-{random.randrange(10_000, 100_000)}",
        duty=ring.duty,
        amusement_ride=ring.amusement_ride,
        preloaded=ring.preloaded,
        fitted_new=ring.fitted_new,
        data=ring.data,
    )


def _read_meter(technician: User, machine: Machine, clock: Clock, rig: Rig) -> None:
    if day := rig.new_meter_days_ago:
        last = clock.hours(day, old_meter=True)
        record_meter_reading(technician, machine, read_at=clock.at(day, 7), hours=last, note="Old meter removed")
        record_meter_reading(technician, machine, read_at=clock.at(day, 8), hours=Decimal(0), new_meter=True)
    for day in METER_ROUNDS_DAYS_AGO:
        if rig.unread_days <= day < clock.age_days:
            record_meter_reading(technician, machine, read_at=clock.at(day, 16), hours=clock.hours(day))
