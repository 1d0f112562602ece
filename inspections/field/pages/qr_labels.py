from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from fleet.models import Machine, Site
from fleet.pages.base import no_pdf_page, page_of, user_of, visible
from inspections.field.qr_labels import Label, address_warning
from slewlog.pdf import STYLESHEET, PdfUnavailable, render_pdf
from slewlog.units import METRIC

PAPERS = {"a4": "A4", "letter": "Letter"}
PER_SHEET = 8
PER_PRINT = 10 * PER_SHEET


def labels(request: HttpRequest, pk: int, of: type[Site | Machine], as_pdf: bool = False) -> HttpResponse:
    about: Any = visible(request, of, pk)
    machines = about.machines.filter(archived_at=None) if of is Site else Machine.objects.filter(pk=pk)
    page = page_of(request, machines.select_related("site").order_by("tag"), PER_PRINT)
    paper = request.GET.get("paper", "")
    if paper not in PAPERS:
        paper = "a4" if user_of(request).units == METRIC else "letter"
    context = {
        "about": about,
        "page": page,
        "sheets": [
            [Label(label) for label in page[start : start + PER_SHEET]] for start in range(0, len(page), PER_SHEET)
        ],
        "paper": paper,
        "papers": PAPERS,
        "warning": address_warning(),
    }
    if not as_pdf:
        return render(request, "inspections/field/labels.html", context)
    context["style"] = STYLESHEET.with_name("labels.css").read_text(encoding="utf-8")
    try:
        content = render_pdf("inspections/field/pdf/labels.html", context)
    except PdfUnavailable as missing:
        return no_pdf_page(request, missing, request.path.removesuffix("pdf/"))
    name = slugify(f"labels {about}", allow_unicode=True)
    headers = {"Content-Disposition": content_disposition_header(False, f"{name}.pdf")}
    return HttpResponse(content, content_type="application/pdf", headers=headers)


urlpatterns = [
    path("sites/<int:pk>/labels/", labels, {"of": Site}, name="site-labels"),
    path("sites/<int:pk>/labels/pdf/", labels, {"of": Site, "as_pdf": True}, name="site-labels-pdf"),
    path("machines/<int:pk>/labels/", labels, {"of": Machine}, name="machine-labels"),
    path("machines/<int:pk>/labels/pdf/", labels, {"of": Machine, "as_pdf": True}, name="machine-labels-pdf"),
]
