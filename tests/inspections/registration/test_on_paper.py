import pytest

from fleet.operations.machines import update_machine
from inspections.upkeep.operations.services import record_service
from tests import build
from tests.pdfs import pdf_text


@pytest.mark.pdf
def test_the_report_says_what_is_unknown_and_what_is_estimated(planner, machine):
    update_machine(planner, machine, has_meter=False, estimated_hours_per_week=35)
    ring = build.bearing(planner, machine, maker="", designation="", installed_on=None, hours_at_installation=None)
    build.measure(planner, ring)
    record_service(planner, ring, task="bolt_check", done_at=build.days_ago(1))
    text = pdf_text(build.api(planner).get(f"/api/v1/bearings/{ring.pk}/report/").getvalue())
    assert [words for words in ("Ring not identified", "Date not known", "(estimated") if words not in text] == []
