"""A photo, a document and a signed visit for the synthetic fleet. Each is drawn here, and says that it is synthetic."""

import math
from io import BytesIO
from uuid import uuid4

from PIL import Image, ImageDraw

from fleet.models import Role, User
from inspections.documents.operations import add_document
from inspections.field.operations import sign_visit
from inspections.models import Measurement
from inspections.models.field import Receipt
from inspections.models.findings import Finding
from inspections.models.photos import SIGNATURE
from inspections.photos.operations import add_photo, checked_upload

TEETH, BROKEN_TOOTH = 6, 3


def add_attachments(users: dict[str, User]) -> None:
    technician, planner = users[Role.TECHNICIAN], users[Role.PLANNER]
    damage = Finding.objects.filter(kind="broken_tooth")[0]
    add_photo(technician, damage, checked_upload(_gear()), caption="The broken tooth (synthetic drawing)")

    latest = Measurement.objects.not_voided().filter(bearing__machine__tag="MHC-01", bearing__retired_on=None)[0]
    add_photo(technician, latest, checked_upload(_gauge()), caption="The gauge at point 1 (synthetic drawing)")
    visit, bearing = uuid4(), latest.bearing
    Receipt.objects.create(id=latest.pk, visit=visit, clock_offset_seconds=0)
    name = "technician (synthetic signature)"
    signing, _new = sign_visit(technician, bearing.machine, signed_at=latest.measured_at, name=name, visit=visit)
    add_photo(technician, signing, checked_upload(_signature(), SIGNATURE))

    certificate = _certificate(bearing.type_name, bearing.serial)
    title = "Delivery certificate (synthetic)"
    add_document(planner, bearing, certificate, file_name="synthetic-certificate.pdf", title=title)


def _sheet(size: tuple[int, int], colour: str) -> tuple[Image.Image, ImageDraw.ImageDraw]:
    image = Image.new("RGB", size, colour)
    return image, ImageDraw.Draw(image)


def _saved(image: Image.Image, kind: str = "PNG") -> bytes:
    ImageDraw.Draw(image).text((24, 16), "SYNTHETIC", fill="#b3261e", font_size=image.width // 16)
    content = BytesIO()
    image.save(content, kind, dpi=(150, 150))
    return content.getvalue()


def _gear() -> bytes:
    image, pen = _sheet((960, 720), "#dfe4ea")
    outline = [(0, 720), (0, 480)]
    for tooth in range(TEETH):
        left = tooth * 160
        stump = [(left + 34, 420), (left + 70, 446), (left + 96, 408), (left + 128, 436)]
        top = stump if tooth == BROKEN_TOOTH else [(left + 56, 280), (left + 104, 280)]
        outline += [(left + 20, 480), *top, (left + 140, 480)]
    pen.polygon([*outline, (960, 480), (960, 720)], fill="#59636e")
    pen.ellipse((BROKEN_TOOTH * 160 - 10, 330, BROKEN_TOOTH * 160 + 170, 510), outline="#f5b800", width=8)
    return _saved(image)


def _gauge() -> bytes:
    image, pen = _sheet((960, 720), "#dfe4ea")
    pen.rectangle((0, 620, 960, 720), fill="#59636e")
    pen.rectangle((470, 500, 490, 620), fill="#8c97a3")
    pen.ellipse((280, 110, 680, 510), fill="white", outline="#102a43", width=12)
    for mark in range(50):
        x, y = math.sin(mark * math.tau / 50), math.cos(mark * math.tau / 50)
        inner = 170 if mark % 5 else 150
        pen.line((480 + inner * x, 310 - inner * y, 480 + 185 * x, 310 - 185 * y), fill="#102a43", width=3)
    pen.line((480, 310, 590, 210), fill="#b3261e", width=6)
    return _saved(image)


def _signature() -> bytes:
    image, pen = _sheet((600, 200), "white")
    loops = [
        (60 + 1.6 * step + 22 * math.cos(step / 5), 125 + (48 - step / 8) * math.sin(step / 5)) for step in range(300)
    ]
    pen.line(loops, fill="#102a43", width=3, joint="curve")
    return _saved(image)


def _certificate(type_name: str, serial: str) -> bytes:
    image, pen = _sheet((1240, 1754), "white")
    pen.text((120, 240), "Delivery certificate", fill="black", font_size=64)
    lines = (type_name, f"Serial number {serial}", "", "This sheet belongs to Slewlog's demo.", "No maker issued it.")
    pen.multiline_text((120, 380), "\n".join(lines), fill="black", font_size=36, spacing=20)
    return _saved(image, "PDF")
