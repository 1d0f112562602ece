"""Made-up addresses and phone numbers, and a drawn logo, so that the demo's reports look as an owner's would."""

from io import BytesIO

from PIL import Image, ImageDraw, ImageFont

from fleet.models import Site, User
from fleet.operations.sites import update_site
from inspections.reports.letterhead import checked_logo, set_letterhead


def add_letterheads(planner: User) -> None:
    logo = checked_logo(_logo())
    for number, site in enumerate(Site.objects.all(), 1):
        owner_address, site_address = (f"{number} Example {road}, Sampletown" for road in ("Street", "Road"))
        set_letterhead(planner, site, owner_address=owner_address, site_address=site_address, logo=logo)
        update_site(planner, site, phone=f"+1 202 555 01{number:02}")  # a range kept for fiction


def _logo() -> BytesIO:
    image, file, ink = Image.new("RGB", (600, 160), "white"), BytesIO(), "#12579b"
    pen = ImageDraw.Draw(image)
    pen.ellipse((10, 10, 150, 150), outline=ink, width=28)
    pen.text((595, 80), "EXAMPLE", ink, ImageFont.load_default(92), "rm")
    image.save(file, "PNG")
    file.seek(0)
    return file
