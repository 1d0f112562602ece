"""Generated offline work goes through the tablet's JavaScript and the server's Python, and the two are compared."""

from collections import Counter
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from random import Random
from uuid import UUID

import pytest
import time_machine

from inspections.condition.rules.green import CONDITIONS
from inspections.upkeep.operations.intervals import choose_interval
from tests import build

SEED, ROUNDS = 12, 4
START = datetime(2026, 6, 1, 6, tzinfo=UTC)
LATER_DAYS = (0, 1, 3, 6, 40, 130, 400)
MOMENTS = {"measurement": "measured_at", "service": "done_at", "finding": "found_at", "meter_reading": "read_at"}
ON_TABLET = """async ([pack, cases]) => {
  const { conditionFromEntries } = await import("/static/field/condition.js");
  return cases.map(({ id, entries, moments }) => moments.map((now) => {
    const bearing = pack.bearings.find((candidate) => candidate.id === id);
    const { condition, causes } = conditionFromEntries(pack, bearing, entries, new Date(now));
    return [condition, causes.map((cause) => cause.code)];
  }));
}"""


class Story:
    """One ring's records. Those made before the download have been sent; the rest are offline."""

    def __init__(self, random, user, bearing):
        self.random, self.user, self.bearing = random, user, bearing
        self.at, self.hours, self.wear, self.entries = START - timedelta(days=69), 0, 0.3, []

    def add(self, kind, amends=None, /, **payload):
        self.at += timedelta(minutes=5)
        place = {"machine": self.bearing.machine_id} if kind == "meter_reading" else {"bearing": self.bearing.pk}
        entry = {"id": str(UUID(int=self.random.getrandbits(128))), "kind": kind, "machine": self.bearing.machine_id}
        entry["payload"] = {**place, MOMENTS[kind]: self.at.isoformat(), **payload}
        self.entries.append(entry | ({"amends": amends} if amends else {}))

    def readings(self, value):
        return [{"point": point, "value_mm": f"{value:.2f}"} for point in "1234"]

    def measure(self, more=None, **details):
        self.wear += self.random.choice([0, 0.05, 0.1, 0.5, 2.2]) if more is None else more
        self.add(
            "measurement", method="tilting_clearance", readings=self.readings(self.wear), hours=self.hours, **details
        )

    def bolts(self, *loose):
        self.add("service", task="bolt_check", loose_bolts={"outer": list(loose)}, hours=self.hours)

    def some_bolts(self):
        self.bolts(*self.random.choice([(), (), (3,), (2, 4), (1, 2, 3), (7, 9, 11, 13)]))

    def symptom(self):
        self.add("finding", kind=self.random.choice(["noise", "crack", "broken_bolt"]))

    def run(self, days=None, per_day=None):
        days = days or self.random.choice([1, 5, 25])
        self.at += timedelta(days=days)
        self.hours += days * (self.random.choice([1, 20]) if per_day is None else per_day)

    def read_meter(self):
        self.add("meter_reading", hours=self.hours)

    def new_meter(self):
        self.hours = 5
        self.add("meter_reading", hours=self.hours, new_meter=True)

    def amend(self, place=-1):
        old, choice = self.entries[place], self.random.choice
        change = {
            "measurement": {"readings": self.readings(choice([0.1, 0.35, 3.2]))},
            "service": {"loose_bolts": {"outer": choice([[], [3], [1, 2, 3]])}},
            "finding": {"kind": choice(["noise", "crack"])},
            "meter_reading": {"hours": self.hours + 3},
        }[old["kind"]]
        self.add(old["kind"], {"id": old["id"], "reason": "Slip", "at": START.isoformat()}, **old["payload"] | change)


def before_download(story, theme):
    if theme == "fixed":
        # The offline work is too early to count for these dates, which then fall due before any usual interval.
        for task, first_on in (("wear_measurement", date(2026, 7, 5)), ("bolt_check", date(2026, 7, 8))):
            choose_interval(story.user, story.bearing, task=task, months=12, fixed_from=first_on, source="Class")
    story.measure(0, baseline=True)
    story.run(44, 1)
    story.measure(0.05)
    story.bolts(*([3] if theme == "loose again" else []))
    story.run(24, 0.25 if theme == "steep" else 1)
    story.read_meter()
    story.at = START - timedelta(hours=1)
    if theme == "baseline":
        story.measure(1.8)  # just short of `watch`, until the baseline is lowered
    elif theme == "in parts":
        story.bolts(1, 2)
    elif theme == "amended":
        story.random.choice([story.measure, story.some_bolts, story.symptom, story.read_meter])()


def offline(story, theme):
    story.at = START
    steps = {
        "loose again": [lambda: story.bolts(3), story.bolts],
        "in parts": [lambda: story.bolts(story.random.choice([3, 9, 28]))],
        "new meter": [story.new_meter, story.run, story.read_meter],
        "steep": [lambda: story.measure(story.random.choice([0.1, 1.1])), lambda: story.run(1, 20), story.read_meter],
        "amended": [story.amend],
        "baseline": [lambda: story.amend(0)],
        "worn": [lambda: story.measure(story.random.choice([2.0, 2.7, 2.7])), story.some_bolts],
        "fixed": [lambda: story.measure(0.05), story.bolts],
        "falls due": [lambda: story.measure(0.05), story.bolts, story.run, story.read_meter],
    }.get(theme, [])
    anything = [story.measure, story.measure, story.some_bolts, story.symptom, story.run, story.read_meter]
    for step in steps or story.random.choices(anything, k=3):
        step()
    if not steps and story.entries[-1].get("sent") is None and story.random.random() < 0.4:
        story.amend()


def send(api, story):
    for entry in story.entries:
        if not entry.get("sent"):
            envelope = {name: entry[name] for name in ("id", "kind", "payload", "amends") if name in entry}
            answer = api.post("/api/v1/field/records/", {"format": 1, "made_by": story.user.pk, **envelope})
            assert answer.status_code == 201, (answer.json(), entry)
            entry["sent"] = True


@pytest.mark.slow
def test_the_tablet_is_never_greener_than_the_server(page, planner, site):
    themes = [
        "loose again",
        "in parts",
        "new meter",
        "steep",
        "amended",
        "falls due",
        "mixed",
        "mixed",
        "baseline",
        "worn",
    ] * ROUNDS + ["fixed"]
    api, stories = build.api(planner), []
    with time_machine.travel(START, tick=True):
        for number, theme in enumerate(themes):
            machine = build.machine(planner, site, f"M{number}")
            bearing = build.bearing(
                planner, machine, installed_on=build.days_ago(70).date(), hours_at_installation=Decimal(0)
            )
            stories.append(story := Story(Random(SEED * 1000 + number), planner, bearing))
            before_download(story, theme)
            send(api, story)
        pack = api.get("/api/v1/field/pack/").json()

    cases, on_server = [], []
    for story, theme in zip(stories, themes, strict=True):
        offline(story, theme)
        moments = [story.at + timedelta(days=days, minutes=1) for days in LATER_DAYS]
        unsent = [dict(entry) for entry in story.entries if not entry.get("sent")]
        cases.append({"id": story.bearing.pk, "entries": unsent, "moments": [at.isoformat() for at in moments]})
        with time_machine.travel(story.at):
            send(api, story)
        status = build.status(story.bearing)
        on_server.append([(status.condition_at(at), {cause.code for cause in status.causes_at(at)}) for at in moments])

    page.goto("/login/")
    on_tablet = page.evaluate(ON_TABLET, [pack, cases])
    faults, seen = [], Counter()
    for number, theme in enumerate(themes):
        for days, (wanted, causes), (shown, own) in zip(LATER_DAYS, on_server[number], on_tablet[number], strict=True):
            seen.update([*causes, f"{wanted} as {shown}", *(f"{cause} in a week" for cause in causes if days < 7)])
            # On the day of the work, the tablet is no gloomier either, unless it says that it cannot judge.
            differs = days == 0 and shown != wanted and "server_to_judge" not in own
            if differs or CONDITIONS.index(shown) > CONDITIONS.index(wanted) or unnamed(causes, set(own)):
                faults.append(f"case {number} ({theme}), day {days}: {wanted} {causes}, but {shown} {own}")
    assert not faults, "\n".join(faults)
    # The cases reach what they are meant to, and the tablet does not pass by never being green.
    reached = {"open_finding", "stop_finding", "bolts_stop", "bolt_check_overdue", "forecast_passed in a week"}
    assert reached | {"limit_reached", "ok as ok"} <= set(seen), seen
    assert any(code.startswith("unconfirmed_voided") for code in seen), seen


def unnamed(on_server, on_tablet):
    """The server's causes that the tablet neither names, nor outdoes, nor leaves to the server."""
    missing = on_server - on_tablet
    if "server_to_judge" in on_tablet:
        missing -= {"measurement_overdue", "bolt_check_overdue", "meter_unread", "forecast_passed"}
        missing = {code for code in missing if not code.startswith("unconfirmed_voided")}
    if "bolts_stop" in on_tablet:
        missing -= {"bolts_loose"}
    if "limit_reached" in on_tablet:
        missing -= {"plan_replacement", "watch", "check_reading"}
    return missing
