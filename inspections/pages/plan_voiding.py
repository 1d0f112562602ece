"""Taking back a planning record, and returning to the page that lists it."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from fleet.models import Record, Role
from fleet.operations.access import require
from fleet.operations.records import void_record
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.models.planning import CentralLubrication, Deferral, LayUp, ReturnToService
from inspections.pages.voiding import VoidForm

# The kind in the address: its model, the heading, and the page that lists it.
KINDS: dict[str, tuple[type[Record], Any, str]] = {
    "deferral": (Deferral, _("Void the deferral"), "defer"),
    "lay-up": (LayUp, _("Void the lay-up"), "lay-up"),
    "return": (ReturnToService, _("Void the return to service"), "lay-up"),
    "central-lubrication": (CentralLubrication, _("Void the decision on central lubrication"), "bearing-intervals"),
}


def void(request: HttpRequest, kind: str, pk: UUID) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    model, title, listed_on = KINDS[kind]
    record, user = visible(request, model, pk), user_of(request)
    require(user, Role.PLANNER)
    about = record.bearing if isinstance(record, CentralLubrication) else record.machines()[0]
    back = reverse(listed_on, args=[about.pk])

    def act(data: dict[str, Any]) -> str:
        void_record(user, record, **data)
        messages.success(request, _("It is voided."))
        return back

    intro = _("It stays in the history, marked as void with your name and reason, and no longer counts.")
    form = VoidForm(posted(request))
    return form_page(request, form, act, title=title, intro=intro, submit=_("Void"), about=about, back=back)


urlpatterns = [path("plan/void/<slug:kind>/<uuid:pk>/", void, name="plan-void")]
