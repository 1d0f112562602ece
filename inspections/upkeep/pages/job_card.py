from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from fleet.models import Machine
from fleet.pages.base import no_pdf_page, user_of, visible
from inspections.upkeep.figures import ALL_TASKS
from inspections.upkeep.job_card import ALL, job_card
from slewlog.pdf import PdfUnavailable, render_pdf


def _card(request: HttpRequest, machine: Machine) -> dict[str, Any]:
    chosen = list(dict.fromkeys(filter(None, request.GET.getlist("task"))))
    if set(chosen) - {ALL, *ALL_TASKS}:
        raise Http404
    return job_card(machine, user_of(request).units, chosen)


def job_card_page(request: HttpRequest, pk: int) -> HttpResponse:
    machine = visible(request, Machine, pk, "site")
    with timezone.override(machine.site.zone):
        return render(request, "inspections/upkeep/job_card.html", _card(request, machine))


def job_card_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    machine = visible(request, Machine, pk, "site")
    try:
        with timezone.override(machine.site.zone):
            content = render_pdf("inspections/upkeep/pdf/job_card.html", _card(request, machine))
    except PdfUnavailable as missing:
        return no_pdf_page(request, missing, reverse("job-card", args=[pk]))
    name = slugify(f"job card {machine.tag} {machine.site.today()}", allow_unicode=True)
    headers = {"Content-Disposition": content_disposition_header(False, f"{name}.pdf")}
    return HttpResponse(content, content_type="application/pdf", headers=headers)


urlpatterns = [
    path("machines/<int:pk>/job-card/", job_card_page, name="job-card"),
    path("machines/<int:pk>/job-card/pdf/", job_card_pdf, name="job-card-pdf"),
]
