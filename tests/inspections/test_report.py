import sys

from tests import build
from tests.pdfs import pdf_pages


def test_the_first_page_gives_verdict_limit_and_source(login, manager, bearing):
    build.measure(manager, bearing, ago=19, baseline=True)
    build.measure(manager, bearing, "2.90")
    first = pdf_pages(login(manager).get(f"/bearings/{bearing.pk}/report/").content)[0]
    for words in ("Limit reached", "Take the machine out of operation", "2.60 mm", "table 12", "2.90"):
        assert words in first


def test_without_the_system_libraries_the_button_names_the_command(login, manager, bearing, monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    monkeypatch.setattr(sys, "platform", "linux")
    client = login(manager)
    assert client.get(bearing.get_absolute_url()).status_code == 200
    response = client.get(f"/bearings/{bearing.pk}/report/")
    assert response.status_code == 503
    assert "apt-get install libpango" in response.text


def test_the_api_serves_the_same_report(manager, outsider, bearing):
    address = f"/api/v1/bearings/{bearing.pk}/report/"
    response = build.api(manager).get(address, HTTP_ACCEPT="application/pdf")
    assert "Not measured" in pdf_pages(response.content)[0]
    assert build.api(outsider).get(address).status_code == 404
