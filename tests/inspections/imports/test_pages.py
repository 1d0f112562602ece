from datetime import timedelta
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from fleet.models import Bearing
from inspections.background.jobs.runner import run_jobs
from inspections.imports.forms import field_name
from inspections.imports.kinds import KINDS
from inspections.imports.operations import uploads
from inspections.imports.outcome import given_key
from inspections.models.imports import Upload
from tests.downloads import content

HEAD = "site,machine,position,maker,designation,installed_on,hours_at_installation\n"
ROW = "North Quay,Crane 9,Slew,Rothe Erde,061.25.0855.500.11.1503,2024-03-15,10\n"


@pytest.fixture
def browser(login, planner):
    return login(planner)


def send(client, text, kind="bearings", name="fleet.csv"):
    file = SimpleUploadedFile(name, text.encode() if isinstance(text, str) else text)
    return client.post(f"/import/{kind}/", {"file": file}, follow=True)


def answer(client, **fields):
    return client.post(Upload.objects.first().get_absolute_url(), fields, follow=True)


def confirm(client, **fields):
    return answer(client, **fields, **{"import": ""})


def test_nothing_is_stored_until_the_preview_is_confirmed(browser):
    assert "Ready to import" in send(browser, HEAD + ROW).text
    assert not Bearing.objects.exists()
    kept = Path(Upload.objects.get().file.path)
    result = confirm(browser)
    assert [row["bearing"] for row in result.context["rows"]] == [Bearing.objects.get()]
    assert "1 bearing on these machines needs attention" in result.text
    assert not kept.exists()
    assert "is imported" in confirm(browser).text
    assert "Nothing new" in send(browser, HEAD + ROW).text


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_the_templates_import_as_they_are(browser, form):
    for kind in KINDS:
        send(browser, content(browser.get(f"/import/{kind}/?export={form}")), kind, f"template.{form}")
        assert confirm(browser).context["found"]["added"] == 1
        assert Upload.objects.first().is_imported


def test_a_column_is_matched_and_a_date_settled_by_the_user(browser):
    send(browser, HEAD.replace("machine", "Thing") + ROW.replace("2024-03-15", "03/04/2024"))
    assert "03/04/2024" in answer(browser, **{"column-1": "machine"}).context["form"]["dates"].label
    # An answer that has not been previewed is not imported.
    assert "Ready to import" in confirm(browser, dates="dmy").text
    assert not Bearing.objects.exists()
    confirm(browser, dates="dmy")
    assert str(Bearing.objects.get().installed_on) == "2024-04-03"


def test_a_file_with_a_problem_names_the_row_and_stays_out(browser):
    page = send(browser, HEAD + ROW + ROW.replace("Crane 9", "Crane 8").replace(",10", ",<b>many"))
    assert [(one["row"], one["column"]) for one in page.context["found"]["problems"]] == [(3, "hours_at_installation")]
    assert "<b>many" not in page.text
    confirm(browser)
    assert not Bearing.objects.exists()


def test_a_file_that_is_no_table_is_refused_in_words(browser):
    assert "1 problem to put right" in send(browser, b"PK\x03\x04\0\0broken", name="fleet.xlsx").text


def test_a_large_file_is_checked_and_imported_by_jobs(browser, monkeypatch):
    monkeypatch.setattr(uploads, "SMALL_BYTES", 10)
    waiting = send(browser, HEAD + ROW).context["job"]
    run_jobs(timezone.now())
    assert "Ready to import" in browser.get(waiting.get_absolute_url(), follow=True).text
    waiting = confirm(browser).context["job"]
    assert not Bearing.objects.exists()
    run_jobs(timezone.now())
    assert "is imported" in browser.get(waiting.get_absolute_url(), follow=True).text
    assert Bearing.objects.count() == 1


def test_a_file_over_the_limit_is_not_kept(browser, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_BYTES", 10)
    assert "larger than" in send(browser, HEAD + ROW).context["form"].errors["file"][0]
    assert not Upload.objects.exists()


def test_an_upload_is_its_owners_alone(browser, login, admin, technician):
    send(browser, HEAD + ROW)
    address = Upload.objects.get().get_absolute_url()
    assert login(admin).get(address).status_code == 404
    assert login(admin).post(f"{address}discard/").status_code == 404
    assert "fleet.csv" not in login(admin).get("/import/").text
    assert login(technician).get("/import/").status_code == 403
    assert send(login(technician), HEAD + ROW).status_code == 403


def test_uploads_are_removed_after_three_days(browser):
    send(browser, HEAD + ROW)
    kept = Path(Upload.objects.get().file.path)
    uploads.remove_old_uploads(timezone.now() + timedelta(days=2))
    assert kept.exists()
    uploads.remove_old_uploads(timezone.now() + timedelta(days=4))
    assert not kept.exists()
    assert not Upload.objects.exists()


def test_a_remembered_column_is_shown_as_such_and_can_be_changed(browser):
    head = HEAD.replace("machine", "Thing").replace("\n", ",Xy\n")
    send(browser, head + ROW.replace("\n", ",A-1\n"))
    answer(browser, **{"column-1": "machine", "column-7": "serial"})
    confirm(browser)
    page = send(browser, head + ROW.replace("Crane 9", "Crane 8").replace("\n", ",A-2\n"))
    assert ("Ready to import" in page.text, page.text.count(">Remembered<")) == (True, 2)
    assert answer(browser, **{"column-1": "machine", "column-7": ""}).text.count(">Remembered<") == 1
    confirm(browser)
    assert dict(Bearing.objects.values_list("machine__tag", "serial")) == {"Crane 9": "A-1", "Crane 8": ""}


def test_a_correction_is_previewed_before_it_is_imported(browser, slew):
    file = "site,machine,position,date,method,P1\nNorth Quay,Crane 1,Slew,2021-03-15,tilting,{}\n"
    assert "3.1 of 2.6 mm" in send(browser, file.format("3.1"), "measurements").text
    confirm(browser)
    [question] = send(browser, file.format("1.3"), "measurements").context["form"].questions
    page = confirm(browser, **{question.name: "correct"})
    assert "a voided measurement would give" in page.text
    assert slew.measurement_records.count() == 1
    confirm(browser, **{question.name: "correct"})
    assert (slew.measurement_records.count(), slew.measurement_records.not_voided().count()) == (2, 1)


def test_a_row_is_left_out_and_put_back(browser):
    [problem] = send(browser, HEAD + ROW + ROW.replace("Crane 9", "Crane 8").replace(",10", ",many")).context[
        "problems"
    ]
    page = answer(browser, leave_out=problem["key"])
    assert ("Ready to import" in page.text, "Row 3 is left out" in page.text) == (True, True)
    assert "1 problem to put right" in answer(browser, put_back=problem["key"]).text


def test_a_value_is_remembered_but_the_position_and_the_unit_are_not(browser, slew):
    def answer_all(page, *answers):
        for given in answers:
            page = answer(browser, **{page.context["form"].questions[0].name: given})
        return page

    file = "site,machine,date,method,P1\nNorth Quay,Crane 1,2021-03-{},Spielchen,0.1\n"
    answer_all(send(browser, file.format(15), "measurements"), "Slew", "tilting_clearance")
    assert "<b>in</b>" in answer(browser, **{field_name(given_key("unit")): "in"}).text
    confirm(browser)
    assert float(slew.measurement_records.get().readings.get().value_mm) == 2.54
    found = answer_all(send(browser, file.format(16), "measurements"), "Slew").context["found"]
    assert found["remembered"] == {"value:method:Spielchen": "tilting_clearance"}
    # A reading 25 times off the stored one is asked about, and not taken for inches again.
    assert (found["ok"], len(found["questions"]), [read["unit"] for read in found["units"]]) == (False, 1, ["mm"])
