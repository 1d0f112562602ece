from uuid import uuid4

import pytest
from django.utils import timezone

from fleet.models import MeterReading
from tests import build


@pytest.fixture
def send(login, technician, site):
    fixed = {"id": uuid4(), "read_at": f"{timezone.now().astimezone(site.zone):%Y-%m-%dT%H:%M}"}

    def post(hours, **changes):
        typed = {f"hours_{machine.pk}": text for machine, text in hours.items()}
        return login(technician).post(f"/sites/{site.pk}/meters/", fixed | typed | changes)

    return post


def test_blanks_are_skipped_and_a_double_submit_stores_once(send, planner, site, machine):
    typed = {machine: "120,5", build.machine(planner, site, "Crane 2"): ""}
    assert [send(typed).status_code for _ in range(2)] == [302, 302]
    assert list(MeterReading.objects.values_list("machine", "hours")) == [(machine.pk, 120.5)]


def test_a_refusal_stays_at_its_row_and_holds_up_no_other(send, planner, site, machine, bearing):
    good, garbled = (build.machine(planner, site, tag) for tag in ("Crane 2", "Crane 3"))
    fields = [row["field"] for row in send({machine: "9000", good: "50", garbled: "12o"}).context["rows"]]
    assert [field.value() for field in fields] == ["9000", None, "12o"]
    assert "faster than the clock" in fields[0].errors[0]
    assert "Enter a number" in fields[2].errors[0]
    assert MeterReading.objects.get().machine == good


def test_a_time_in_the_future_stores_nothing_and_keeps_the_figures(send, machine):
    form = send({machine: "77"}, read_at="2999-01-01T10:00").context["form"]
    assert (list(form.errors), form[f"hours_{machine.pk}"].value()) == (["read_at"], "77")
    assert not MeterReading.objects.exists()


def test_another_sites_grid_is_not_found(login, outsider, site):
    assert login(outsider).get(f"/sites/{site.pk}/meters/").status_code == 404
