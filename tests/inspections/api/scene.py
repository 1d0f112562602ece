"""One ring and the people around it, through the API alone."""

from itertools import count

from tests import build
from tests.build import days_ago
from tests.inspections.api.bodies import readings

TILTING, AXIAL = "tilting_clearance", "axial_reduction"
ROTHE_ERDE = {"maker": "Rothe Erde", "designation": "061.25.0855.500.11.1503"}  # 2.6 mm
DV_B = {"maker": "DV-B", "designation": "K11.25.0855.810"}  # 1.5 mm, and no axial limit
LIEBHERR = {"maker": "Liebherr", "designation": "KUD02130-050VA15-900-000"}  # 3.0 mm, and only a least backlash


def send(client, route, /, expect=201, **body):
    response = client.post(f"/api/v1/{route}/", body)
    assert response.status_code == expect, response.content
    return response.json()


class Yard:
    def __init__(self, site, *people):
        self.site, self.tags = site, count(1)
        self.technician, self.planner, self.manager = map(build.api, people)

    def ring(self, age=20, *, bolts_checked=True, **fields):
        """On a machine of its own, with a fresh bolt check and meter reading."""
        machine = send(self.planner, "machines", site=self.site.pk, tag=f"Crane {next(self.tags)}")["id"]
        body = ROTHE_ERDE | {"installed_on": days_ago(age).date(), "hours_at_installation": 0} | fields
        ring = Ring(self, send(self.planner, "bearings", machine=machine, position="Slew", **body))
        if bolts_checked:
            ring.check_bolts()
        return ring


class Ring:
    def __init__(self, yard, bearing):
        self.yard, self.id, self.machine = yard, bearing["id"], bearing["machine"]

    def get(self):
        return self.yard.technician.get(f"/api/v1/bearings/{self.id}/").json()

    @property
    def state(self):
        """The condition, then the codes of its causes."""
        bearing = self.get()
        return " ".join([bearing["condition"], *sorted(cause["code"] for cause in bearing["causes"])])

    def task(self, name):
        return next(one for one in self.get()["tasks"] if one["task"] == name)

    def record(self, route, by="planner", /, **body):
        return send(getattr(self.yard, by), route, bearing=self.id, **body)

    def measure(self, first, others=0.3, *, ago=0, **options):
        body = {"method": TILTING, "measured_at": days_ago(ago), "readings": readings(first, others)}
        return self.record("measurements", "technician", **body | options)

    def gap(self, value, **options):
        return self.measure(value, value, method=AXIAL, **options)

    def check_bolts(self, loose=None, *, ago=0, task="bolt_check", **options):
        body = {"task": task, "done_at": days_ago(ago), "loose_bolts": loose or {}, "hours": 0}
        return self.record("services", "technician", **body | options)

    def report(self, kind, **options):
        return self.record("findings", "technician", kind=kind, found_at=days_ago(0), **options)

    def limit(self, limit_mm):
        return self.record("limits", method=TILTING, kind="increase", limit_mm=limit_mm, source="Manual")

    def rule(self, kind="confirmation", by="manager", **body):
        return self.record("rulings", by, **{"kind": kind, "note": "Checked"} | body)

    def void(self, route, record):
        send(self.yard.planner, f"{route}/{record['id']}/void", expect=200, reason="Mistake")

    def correct(self, **fields):
        response = self.yard.planner.patch(f"/api/v1/bearings/{self.id}/", fields)
        assert response.status_code == 200, response.content

    def retire(self):
        send(self.yard.planner, f"bearings/{self.id}/retire", expect=200, reason="Taken off")

    def replace(self, **fields):
        body = ROTHE_ERDE | {"installed_on": self.yard.site.today(), "hours_at_installation": 0} | fields
        return Ring(self.yard, send(self.yard.planner, f"bearings/{self.id}/replace", reason="Worn", **body))
