"""Keeping the picture of a load diagram, and reading curves off it."""

from collections.abc import Mapping
from hashlib import sha256
from uuid import UUID, uuid4

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.locks import lock
from fleet.operations.records import already_stored, store
from inspections.photos.files import new_files
from inspections.photos.operations import Upload
from selection.models.pictures import DiagramPicture
from selection.operations.validation import curve_fault
from selection.rules.loads import Curve
from selection.rules.tracing import BadMarks, Tracing, traced_curves
from slewlog.errors import invalid

SMALLEST_SIDE_PX = 200
PART_NAMES = {
    "axial": gettext_lazy("Axial force axis"),
    "moment": gettext_lazy("Moment axis"),
    "corner": gettext_lazy("Far corner"),
    "static_curve": gettext_lazy("Static curve"),
    "life_curve": gettext_lazy("Life curve"),
    "bolt_curve": gettext_lazy("Bolt curve"),
}
_FAULTS = {
    "two_marks_needed": gettext_lazy("Mark two points on it."),
    "bad_values": gettext_lazy("Give its marks two different values, neither of them negative."),
    "marks_too_close": gettext_lazy("Its marks are too close together. Mark its zero and its last number."),
    "axes_not_square": gettext_lazy("It is far from square to the other axis. Mark them again, or take a new photo."),
    "values_swapped": gettext_lazy("Its larger value is where the axes cross. Are its two values swapped?"),
    "corner_needed": gettext_lazy("The axes are not square, as in a photo taken at an angle. Mark the far corner too."),
    "corner_misplaced": gettext_lazy("Put it where the grid lines through the two larger values cross."),
    "scale_disagrees": gettext_lazy(
        "Its marks do not fit an even scale that starts where the axes cross. Check their places and values. "
        "On a photo taken at an angle, mark the far corner too. If the scale is uneven, type the points."
    ),
    "no_curve": gettext_lazy("Tap along at least one curve."),
    "two_taps_needed": gettext_lazy("Tap at least two points along it."),
    "off_the_picture": gettext_lazy("Point %(number)s is not on the picture."),
    "outside_the_axes": gettext_lazy("Point %(number)s is outside the axes, or where they cross."),
    "far_beyond_the_marks": gettext_lazy("Point %(number)s is far beyond the axes' marks. Mark their last numbers."),
    "doubles_back": gettext_lazy("It doubles back at point %(number)s. Is that point, or the next, on another curve?"),
}


def add_picture(user: User, bearing: Bearing, upload: Upload, *, id: UUID | None = None) -> tuple[DiagramPicture, bool]:
    """Returns the picture, and whether it is new. Raises StorageFailed if the disk refuses."""
    require(user, Role.PLANNER, bearing.machine.site_id)
    drawn = upload.picture
    if min(drawn.width, drawn.height) < SMALLEST_SIDE_PX:
        raise invalid("file", _("This picture is too small to read. It needs %s pixels each way.") % SMALLEST_SIDE_PX)
    picture = DiagramPicture(
        id=id or uuid4(),
        recorded_by=user,
        bearing=bearing,
        sha256=upload.sha256,
        stored_sha256=sha256(drawn.content).hexdigest(),
        width=drawn.width,
        height=drawn.height,
    )
    with new_files() as files, transaction.atomic():
        lock(bearing.machine)
        twins = DiagramPicture.objects.not_voided().filter(bearing=bearing, sha256=upload.sha256)
        if stored := already_stored(picture) if id else twins.first():
            return stored, False
        picture.file, picture.thumbnail = files.write(drawn)
        store(picture)
    return picture, True


def read_curves(tracing: Tracing, picture: DiagramPicture) -> Mapping[str, Curve]:
    """Refuses under `tracings`, naming the axis or curve at fault."""
    try:
        curves = traced_curves(tracing, picture.width, picture.height)
    except BadMarks as bad:
        fault = _FAULTS[bad.code] % {"number": bad.number}
        raise invalid("tracings", f"{PART_NAMES[bad.part]}: {fault}" if bad.part in PART_NAMES else fault) from None
    for name, curve in curves.items():
        if fault := curve_fault(curve):
            raise invalid("tracings", f"{PART_NAMES[name]}: {fault}")
    return curves
