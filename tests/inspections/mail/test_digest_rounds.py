from datetime import timedelta

from django.utils import timezone

from inspections.mail.digests import digest_for
from inspections.planning.operations.decisions import defer_task
from tests import build


def sections(user):
    return {str(section.heading): section for section in digest_for(user, timezone.now()).sections}


def test_several_machines_greasing_is_one_round_without_what_is_deferred(planner, site):
    fitted = build.days_ago(10).date()  # only the weekly greasing of the gear is late
    *_, last = (build.bearing(planner, build.machine(planner, site, tag), installed_on=fitted) for tag in "ABC")
    defer_task(planner, last, task="gear_lubrication", until=site.today() + timedelta(days=3), reason="At sea")
    found = sections(planner)
    [group] = found["Greasing rounds"].groups
    assert (group.title, group.path) == (site.name, f"/plan/?task=greasing&site={site.pk}")
    assert [(line.status, line.notes) for line in group.lines] == [("overdue", ["A, B"])]
    assert group.lines[0].text == "2 greasing tasks"
    by_machine = found.get("Work, by machine")
    assert not by_machine or ("Grease" not in str(by_machine.groups) and not by_machine.more)
    assert "At sea" in str(found["Deferred work"].groups)


def test_one_machines_greasing_stays_under_its_name(planner, bearing):
    found = sections(planner)
    assert "Greasing rounds" not in found
    assert "Grease gear" in str(found["Work, by machine"].groups)
