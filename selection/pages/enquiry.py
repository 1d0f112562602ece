from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _

from fleet.models import Bearing
from fleet.pages.base import user_of, visible
from selection.sheets.enquiry import enquiry_sheet
from slewlog.pdf import PdfUnavailable, render_pdf

LONGEST_NAME = 100


def enquiry(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    maker, designation = (" ".join(request.GET.get(name, "").split()) for name in ("maker", "designation"))
    if max(len(maker), len(designation)) > LONGEST_NAME:
        text = _("The maker and the designation can each have at most %s characters.") % LONGEST_NAME
        return _no_sheet(request, bearing, _("No enquiry sheet"), text, 400)
    site = bearing.machine.site
    try:
        with timezone.override(site.zone):
            sheet = enquiry_sheet(bearing, user_of(request), maker, designation)
            content = render_pdf("selection/pdf/enquiry.html", sheet)
    except PdfUnavailable as missing:
        return _no_sheet(request, bearing, _("No PDF yet"), str(missing), 503)
    name = slugify(f"enquiry {bearing.machine.tag} {bearing.position} {site.today()}", allow_unicode=True)
    headers = {"Content-Disposition": content_disposition_header(False, f"{name}.pdf")}
    return HttpResponse(content, content_type="application/pdf", headers=headers)


def _no_sheet(request: HttpRequest, bearing: Bearing, title: str, text: str, status: int) -> HttpResponse:
    context = {"title": title, "text": text, "back": bearing.get_absolute_url()}
    return render(request, "message.html", context, status=status)


urlpatterns = [path("bearings/<int:pk>/enquiry/", enquiry, name="enquiry")]
