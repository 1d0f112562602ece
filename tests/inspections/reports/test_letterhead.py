from base64 import b64decode
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from fleet.models import Site
from fleet.models.ledger import AuditEntry
from inspections.models.reports import Letterhead
from inspections.reports.letterhead import letterhead_of
from slewlog import pdf
from slewlog.backup import rows
from tests import build
from tests.inspections.photos.pictures import picture


def logo(content=None):
    return SimpleUploadedFile("logo.png", content or picture("JPEG", (1200, 400)), "image/png")


def test_a_planner_sets_it_for_the_owners_sites_and_the_logo_is_redrawn(login, planner, site, other_site):
    second = build.site("East Quay")
    planner.sites.add(second)
    Site.objects.update(owner="Harbour")
    typed = {"owner": "Harbour Ltd", "owner_address": "1 Quay St,\r\nPort", "site_address": "Berth 4"}
    client, address = login(planner), f"/sites/{site.pk}/letterhead/"
    assert client.post(address, typed | {"logo": logo(), "other_sites": "on"}).status_code == 302
    own, shared, foreign = (letterhead_of(Site.objects.get(pk=one.pk)) for one in (site, second, other_site))
    assert (own.site.owner, own.owner_address, own.site_address) == ("Harbour Ltd", "1 Quay St, Port", "Berth 4")
    assert (shared.site.owner, shared.logo, shared.site_address) == ("Harbour Ltd", own.logo, "")
    assert (foreign.site.owner, foreign.logo) == ("Harbour", "")
    image = Image.open(BytesIO(b64decode(own.logo.partition(",")[2])))
    assert (image.format, image.size) == ("PNG", (600, 200))
    assert AuditEntry.objects.filter(site_id=site.pk, changes__has_key="logo").count() == 1

    client.post(address, typed)
    assert letterhead_of(site).logo == own.logo
    client.post(address, typed | {"remove_logo": "on"})
    assert letterhead_of(site).logo == ""


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "not a whole"),
        (picture("PNG", (900, 900))[:200], "not a whole"),
        (picture("PNG") + bytes(2 * 1024 * 1024), "at most 2 MB"),
    ],
    ids=["svg", "cut off", "too large"],
)
def test_a_logo_is_checked_by_its_content_and_size(login, planner, site, content, words):
    pdf.renderer()  # loading it must not make the check lenient
    page = login(planner).post(f"/sites/{site.pk}/letterhead/", {"owner_address": "Kept", "logo": logo(content)})
    assert words in page.context["form"].errors["logo"][0]
    assert "Kept" in page.text
    answer = build.api(planner).patch(f"/api/v1/sites/{site.pk}/letterhead/", {"logo": logo(content)}, "multipart")
    assert words in answer.json()["logo"][0]
    assert not Letterhead.objects.exists()


def test_the_api_changes_only_what_it_is_sent_and_a_backup_holds_the_logo(planner, site, tmp_path):
    client, address = build.api(planner), f"/api/v1/sites/{site.pk}/letterhead/"
    stored = client.patch(address, {"owner": "Harbour", "logo": logo()}, "multipart").json()["logo_url"]
    assert stored.startswith("data:image/png;base64,")
    table = rows.dump(Letterhead, tmp_path / "rows")
    Letterhead.objects.all().delete()
    rows.load(Letterhead, table, tmp_path / "rows")
    client.patch(address, {"site_address": "Berth 4"}, "json")
    expected = {"owner": "Harbour", "owner_address": "", "site_address": "Berth 4", "logo_url": stored}
    assert client.get(address).json() == expected
    assert client.patch(address, {"logo": None}, "json").json() == expected | {"logo_url": ""}
