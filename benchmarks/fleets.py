"""Builds a synthetic fleet. Run as `python -m benchmarks.fleets BEARINGS DATA_DIR [DATABASE_URL]`.

Everyone's password is `demo`. The planner `bench` has nine of the ten sites, and `technician` sees 200 bearings.
API tokens for both are left in tokens.json in the data folder.
"""

import argparse
import json
import os
from pathlib import Path

SITES, TEMPLATE_BEARINGS, TABLET_BEARINGS = 10, 50, 200
PASSWORD = "demo"
METER_YEARS = (10, 1)  # two more machines have a reading for each day of these
# Name, role, and which of the ten sites.
PEOPLE = (
    ("bench", "planner", slice(9)),
    ("planner-east", "planner", slice(5)),
    ("planner-west", "planner", slice(5, 10)),
    ("manager", "manager", slice(10)),
    ("manager-east", "manager", slice(5)),
    ("manager-west", "manager", slice(5, 10)),
    ("admin", "admin", slice(0)),
    ("technician", "technician", slice(0)),
)


def long_meter_tag(years: int) -> str:
    return f"Daily meter {years:02}"


def fleet_size(text: str) -> int:
    if not text.isdecimal() or int(text) < 1000 or int(text) % 1000:
        raise argparse.ArgumentTypeError("give a multiple of 1000")
    return int(text)


def build(bearings: int) -> dict[str, str]:
    """Returns the tokens."""
    from django.contrib.auth.hashers import make_password
    from django.db import connection, transaction

    from benchmarks.long_meters import build_long_meters
    from benchmarks.multiply import multiply
    from benchmarks.template import build_template
    from fleet.models import Site, User
    from fleet.operations.tokens import issue_token
    from inspections.models.mail import Message

    if User.objects.exists():
        raise SystemExit("This database is in use: a fleet needs an empty one.")
    password = make_password(PASSWORD)
    with transaction.atomic():
        sites = [Site.objects.create(name=f"Site {n + 1:02} (synthetic)", time_zone="UTC") for n in range(SITES)]
        people = {}
        for name, role, theirs in PEOPLE:
            people[name] = User.objects.create(username=name, email=f"{name}@example.org", role=role, password=password)
            people[name].sites.set(sites[theirs])
        build_template(people["bench"], sites[0])
        Message.objects.all().delete()

    places = [sites[copy % SITES] for copy in range(bearings // TEMPLATE_BEARINGS)]
    if bearings // SITES > TABLET_BEARINGS:
        # No site is small enough for the technician, so a yard is split off the one that `bench` does not see.
        yard = Site.objects.create(name="Site 10 yard (synthetic)", time_zone="UTC")
        yard.people.set(sites[-1].people.all())
        for copy in range(TABLET_BEARINGS // TEMPLATE_BEARINGS):
            places[copy * SITES + SITES - 1] = yard
        people["technician"].sites.set([yard])
    else:
        people["technician"].sites.set(sites[-(TABLET_BEARINGS * SITES // bearings) :])

    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.executescript("PRAGMA journal_mode=OFF; PRAGMA synchronous=OFF; PRAGMA cache_size=-500000")
        multiply([site.pk for site in places[1:]])
        build_long_meters(people["bench"], sites[0])
        # PostgreSQL's autovacuum would soon do this by itself.
        cursor.execute("PRAGMA journal_mode=WAL" if connection.vendor == "sqlite" else "VACUUM ANALYZE")
    return {name: issue_token(people[name], name="benchmark") for name in ("bench", "technician")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bearings", type=fleet_size)
    parser.add_argument("data_dir", type=Path)
    parser.add_argument("database_url", nargs="?", default="")
    options = parser.parse_args()
    os.environ.update(
        DJANGO_SETTINGS_MODULE="slewlog.settings",
        SLEWLOG_DATA_DIR=str(options.data_dir),
        DATABASE_URL=options.database_url,
        REDIS_URL="",
        EMAIL_URL="",
    )
    from slewlog.startup import start

    start()
    (options.data_dir / "tokens.json").write_text(json.dumps(build(options.bearings)))


if __name__ == "__main__":
    main()
