from io import BytesIO

import pytest
from pypdf import PdfReader

from inspections.field.qr_labels import address_warning
from tests import build
from tests.pdfs import pdf_pages


@pytest.mark.parametrize(("paper", "points"), [("a4", (595, 842)), ("letter", (612, 792))])
@pytest.mark.pdf
def test_eight_labels_to_a_sheet(login, planner, site, settings, paper, points):
    settings.SLEWLOG_URL = "https://slewlog.example.org"
    last = [build.machine(planner, site, f"<Crane> {number}") for number in range(1, 10)][-1]
    content = login(planner).get(f"/sites/{site.pk}/labels/pdf/?paper={paper}").content
    pages, box = pdf_pages(content), PdfReader(BytesIO(content)).pages[0].mediabox
    assert (round(box.width), round(box.height)) == points
    assert [page.count("North Quay") for page in pages] == [8, 1]
    for words in ("<Crane> 9", f"Machine no. {last.pk}", f"https://slewlog.example.org/field/#/machine/{last.pk}"):
        assert words in pages[1]


def test_one_machines_label_is_for_its_site_only(login, planner, outsider, site, machine):
    build.machine(planner, site, "Crane 2")
    page = login(planner).get(f"/machines/{machine.pk}/labels/").text
    assert page.count("QR code of") == 1
    assert "a tablet cannot reach" in page
    for address in (f"/machines/{machine.pk}/labels/", f"/sites/{site.pk}/labels/pdf/"):
        assert login(outsider).get(address).status_code == 404


@pytest.mark.parametrize(
    ("address", "unreachable", "plain"),
    [
        ("https://localhost", True, False),
        ("http://[::1]:8000", True, False),
        ("http://slewlog.example.org", False, True),
        ("https://slewlog.example.org", False, False),
    ],
)
def test_warning_about_the_address(settings, address, unreachable, plain):
    settings.SLEWLOG_URL = address
    assert ("cannot reach" in address_warning(), "Without HTTPS" in address_warning()) == (unreachable, plain)
