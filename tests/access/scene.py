"""Two sites with every kind of object. All that people typed at the first one holds MARKER."""

from types import SimpleNamespace
from uuid import uuid4

from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from inspections.imports.operations.uploads import store_upload
from inspections.models import Task
from inspections.models.jobs import Job
from inspections.models.mail import Message
from inspections.models.telematics import MeterFeed
from inspections.models.webhooks import Webhook
from inspections.planning.operations.calendar_feeds import issue_feed
from tests import build
from tests.inspections.photos.pictures import picture

MARKER = "quaysecret"
TYPE = {"maker": "Rothe Erde", "designation": "061.25.0855.500.11.1503"}
CASES = [{"kind": "working", "axial_kn": 100, "radial_kn": 10, "moment_knm": 100}]


def day(ago):
    return build.days_ago(ago).date().isoformat()


def bodies(ids, text, user):
    """A valid body for each collection, in an order in which each refers only to those before it."""
    when, source = build.days_ago(2).isoformat(), {"source": text}
    site, machine, bearing = ({name: ids.get(f"{name}s")} for name in ("site", "machine", "bearing"))
    wear, bolts = bearing | {"method": "tilting_clearance"}, bearing | {"task": "bolt_check"}
    fitted = TYPE | {"serial": text, "installed_on": day(20), "hours_at_installation": 0}
    readings = [{"point": point, "value_mm": 0.3} for point in "1234"]
    tilt = {"name": text, "kind": "absolute", "limit_mm": 2}
    loads = {"cases": CASES, "k_rep": 1.5, "factors_source": text}
    return {
        "sites": {"name": text, "owner": text, "time_zone": "UTC"},
        "machines": site | {"tag": text, "description": text},
        "bearings": machine | fitted | {"position": text},
        "meter-readings": machine | {"read_at": when, "hours": 40, "note": text},
        "measurements": wear | {"measured_at": when, "readings": readings, "baseline": True, "note": text},
        "services": bolts | {"done_at": when, "note": text},
        "limits": wear | source | {"kind": "increase", "limit_mm": 2},
        "gear-limits": bearing | source | {"kind": "backlash", "limit_mm": 1},
        "rulings": bearing | {"kind": "trend_only", "subjects": ["gear_wear"], "note": text},
        "baselines": wear | source | {"assumed_mm": 0.2},
        "measuring-plans": wear | {"points": list("1234")},
        "procedures": source | {"make": text, "model": text, "points": ["1"], "quantities": [tilt], "steps": text},
        "given-procedures": bearing | {"procedure": ids.get("procedures"), "note": text},
        "intervals": bolts | source | {"hours": 250},
        "assignments": bolts | {"assignee": user.username},
        "deferrals": bearing | {"task": "raceway_lubrication", "until": day(-300), "reason": text},
        "central-lubrication": bearing | source | {"raceway": False, "gear": True},
        "bolt-figures": bearing | source | {"ring": "both", "bolt_class": "10.9"},
        "condition-checks": bearing | {"kind": "grease_sample", "checked_at": when, "sample": text},
        "lab-results": {"sample": ids.get("condition-checks"), "iron_ppm": 100, "note": text},
        "grease-alarms": bearing | source | {"iron_ppm": 9000},
        "findings": bearing | {"kind": "noise", "found_at": when, "detail": text},
        "follow-ups": {"finding": ids.get("findings"), "note": text},
        "urgent-assignments": bearing | {"finding": ids.get("findings"), "assignee": user.username},
        "signatures": machine | {"signed_at": when, "name": text},
        "photos": {"record": ids.get("measurements"), "caption": text, "file": photo(text)},
        "documents": bearing | {"title": text, "file": photo(text)},
        "spares": site | TYPE | {"serial": text, "preserved_on": day(900)},
        "preservations": {"spare": ids.get("spares"), "preserved_on": day(800)},
        "data-sheets": site | TYPE | source | {"static_rating_kn": 1500},
        "diagram-pictures": bearing | {"file": SimpleUploadedFile("diagram.jpg", picture(size=(200 + len(text), 200)))},
        "loads": bearing | loads,
        "checks": bearing | loads | {"note": text},
        "lay-ups": {"machine": ids.get("idle"), "since": day(9), "reason": text},
        "returns-to-service": {"lay_up": ids.get("lay-ups"), "back_on": day(5)},
        "signed-reports": bearing | {"note": text},
    }


def photo(text):
    return SimpleUploadedFile("seal.jpg", picture(size=(40 + len(text), 40)))


def _furnish(text):
    """`ids` is by API collection. What is private to one person belongs to the site's manager."""
    manager, ids = build.person("manager", name=f"{text}-manager"), {}
    client = build.api(manager)

    def add(collection, **changes):
        body = bodies(ids, text, manager)[collection] | changes
        response = client.post(f"/api/v1/{collection}/", body, format="multipart" if "file" in body else "json")
        assert response.status_code == 201, (collection, response.content)
        return response.json()["id"]

    for collection in bodies(ids, text, manager):
        ids[collection] = add(collection)
        if collection == "machines":
            ids["idle"] = add("machines", tag=f"{text} idle")
    # A voided stop waits for a manager.
    voiding = client.post(f"/api/v1/findings/{add('findings', kind='broken_tooth')}/void/", {"reason": text})
    assert voiding.status_code == 200, voiding.content
    ids["other-check"] = add("checks")
    ids["resting"] = add("machines", tag=f"{text} resting")
    ids["open-lay-up"] = add("lay-ups", machine=ids["resting"])

    manager = type(manager).objects.get(pk=manager.pk)
    job = Job.objects.get(pk=client.post("/api/v1/fleet-report/", {}).json()["id"])
    job.state, job.finished_at, job.title = Job.State.DONE, timezone.now(), text
    job.file.save("report.pdf", ContentFile(text))
    mail = Message.objects.create(key=uuid4(), kind=Message.Kind.TEST, recipient=manager, subject=text, text=text)
    # Their secrets cannot be decrypted, so a test or a pull ends before any name is looked up.
    connection = {"name": text, "url": "https://nowhere.invalid/"}
    feed = MeterFeed.objects.create(**connection, username=text, encrypted_password="unreadable")
    ids |= {
        "meter-feeds": feed.pk,
        "feed-row": feed.rows.create(key="1", pin=text, first_seen_at=timezone.now()).pk,
        "webhooks": Webhook.objects.create(**connection, events=["report.signed"], encrypted_secret="unreadable").pk,
        "jobs": job.pk,
        "tasks": Task.objects.get(bearing=ids["bearings"], task="bolt_check").pk,
        "upload": store_upload(manager, "bearings", SimpleUploadedFile(f"{text}.csv", b"site\n")).pk,
        "mail": mail.pk,
        "token": manager.tokens.get().pk,
        "person": manager.pk,
    }
    return SimpleNamespace(ids=ids, manager=manager, feed=issue_feed(manager), site=manager.sites.get())


def build_scene():
    admin = build.person("admin")
    ours, theirs = _furnish(MARKER), _furnish("elsewhere")
    people = {role: build.person(role, ours.site, name=f"{MARKER}-{role}") for role in ("technician", "planner")}
    people |= {"manager": ours.manager, "admin": admin, "outsider": theirs.manager}
    return SimpleNamespace(ours=ours, theirs=theirs, people=people)
