"""The inspection reports of many bearings in one ZIP, a folder for each site."""

from collections.abc import Sequence
from zipfile import ZipFile

from django.db.models import QuerySet
from django.utils.text import slugify
from django.utils.translation import gettext as _

from fleet.models import Bearing
from inspections.background.jobs import JobFailed, Progress
from inspections.reports.bearing import bearing_report
from slewlog.pdf import MissingGlyphs

MOST_IN_ZIP = 1000
LONGEST_TAG, LONGEST_NAME = 30, 55  # so that a name of four-byte letters still fits any file system


def zip_bearings(site_ids: Sequence[int]) -> QuerySet[Bearing]:
    bearings = Bearing.objects.filter(machine__site_id__in=site_ids, status__in_service=True)
    return bearings.select_related("machine__site").order_by("machine__site_id", "pk")


def name_in_zip(bearing: Bearing) -> str:
    """The ids keep names apart where only case or punctuation differs, and clear of those that Windows reserves."""

    def part(text: str, pk: int) -> str:
        return f"{slugify(text, allow_unicode=True)[:LONGEST_NAME]}-{pk}".lstrip("-")

    machine = bearing.machine
    name = f"{machine.tag[:LONGEST_TAG]} {bearing.position}"
    return f"{part(machine.site.name, machine.site_id)}/{part(name, bearing.pk)}.pdf"


def write_zip(path: str, bearings: Sequence[Bearing], units: str, paper: str, progress: Progress) -> int:
    """Returns how many reports could not be made; the ZIP names them."""
    missing = []
    with ZipFile(path, "w") as archive:
        for done, bearing in enumerate(bearings):
            progress(done, len(bearings))
            try:
                archive.writestr(name_in_zip(bearing), bearing_report(bearing, units, paper=paper))
            except MissingGlyphs as error:
                missing.append(f"{bearing.machine.site} · {bearing}: {error}")
        if missing and len(missing) == len(bearings):
            raise JobFailed(missing[0])
        if missing:
            archive.writestr("NOT-INCLUDED.txt", "\n".join([_("These reports could not be made."), *missing, ""]))
    return len(missing)
