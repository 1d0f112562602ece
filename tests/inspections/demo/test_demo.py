import pytest
from django.utils import timezone

from fleet.catalogue.makers import MAKERS
from fleet.models import Bearing, Machine, MeterReading, Site, User
from inspections.condition.rules.green import CONDITIONS
from inspections.demo.build import PASSWORD, build_demo
from inspections.models import BaselineDecision, BearingStatus, EnteredLimit, Measurement, Task
from inspections.models.documents import Document
from inspections.models.photos import Photo
from inspections.photos.attached import evidence_for
from inspections.wear.rules.verdict import JUDGED, UNJUDGED


@pytest.mark.slow
def test_the_demo_shows_every_status_and_is_mostly_green(db):
    build_demo()

    statuses = list(BearingStatus.objects.filter(in_service=True))
    conditions = [status.condition for status in statuses]
    assert set(conditions) == set(CONDITIONS)
    assert conditions.count("ok") > len(conditions) / 2
    assert {status.wear_status for status in statuses} == {*JUDGED, *UNJUDGED}
    assert {status.basis for status in statuses} == {"published", "derived", "ratio", "entered", "none"}
    methods = {status.method.partition(":")[0] for status in statuses}
    assert methods == {"tilting_clearance", "axial_reduction", "quantity"}
    assert {reason for status in statuses for reason in status.reasons} >= {"baseline_late", "baseline_assumed"}
    assert [status.looser_than_maker for status in statuses].count(True) == 1
    assert {task.status for task in Task.objects.all()} == {"ok", "due_soon", "overdue", "unknown"}
    causes = {one.machine.tag: [cause.code for cause in one.causes_at(timezone.now())] for one in statuses}
    used = [one for one in statuses if not one.bearing.fitted_new]
    assert [causes[one.machine.tag] for one in used if one.bearing.installed_on] == [[]]
    assert (causes["JIB-21"], causes["MH-22"]) == ([], ["bolt_check_overdue"])
    assert "bolts_loose" in causes["LLC-05"]
    assert [one.machine.tag for one in statuses if one.awaits_manager] == ["R-05"]

    assert Machine.objects.count() == 30
    assert len({site.time_zone for site in Site.objects.all() if "synthetic" in site.name}) == 3
    assert {bearing.maker for bearing in Bearing.objects.filter(origin="catalogue")} == set(MAKERS[:4])
    assert set(Bearing.objects.values_list("origin", flat=True)) == {"catalogue", "custom", "parsed", "unknown"}
    assert [machine.tag for machine in Machine.objects.all() if machine.hours_set_aside] == ["TC-11"]
    assert BaselineDecision.objects.exclude(accepted=None).exists()
    assert EnteredLimit.objects.filter(kind="absolute").exists()
    assert Measurement.objects.exclude(voided_at=None).exists()
    assert MeterReading.objects.filter(new_meter=True).exists()
    assert not MeterReading.objects.filter(read_at__gt=timezone.now()).exists()
    retired = Bearing.objects.exclude(retired_on=None).get()
    assert retired.machine.bearings.get(retired_on=None).installed_on == retired.retired_on

    assert "synthetic" in Document.objects.get().title
    signed = [evidence_for([one])[one.pk] for one in Measurement.objects.filter(pk__in=Photo.objects.values("record"))]
    assert ["synthetic" in one.photos[0].caption and bool(one.signed.drawing) for one in signed] == [True]

    for role in ("technician", "planner", "manager", "admin"):
        user = User.objects.get(username=role, role=role, email=f"{role}@example.org")
        assert user.check_password(PASSWORD)
        assert Site.objects.for_user(user).count() == 3
