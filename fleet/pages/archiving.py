"""Archiving, restoring and deleting a machine or a site."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing, Machine, Role, Site
from fleet.operations.access import require
from fleet.operations.archiving import archive_machine, archive_site, restore_machine, restore_site
from fleet.operations.deleting import delete_machine, delete_site, has_records
from fleet.pages.base import form_page, posted, user_of, visible
from slewlog.forms import Form

Kind = type[Machine | Site]
MOST_LISTED = 50
ARCHIVING = {
    Machine: _(
        "It leaves the work plan, mail, counts, meter round, labels, calendar and tablets. "
        "Its history stays, and you can restore it."
    ),
    Site: _(
        "The site and all its machines leave the work plan, mail, counts, meter round, labels, calendar and tablets. "
        "Their history stays, and you can restore them."
    ),
}
RESTORING = {
    Machine: _("Its bearings are judged as of today. Work that fell due meanwhile is overdue."),
    Site: _("The machines that were archived with it come back too. Work that fell due meanwhile is overdue."),
}
DELETING = {
    Machine: _("The machine and its bearings are deleted for good. The audit log keeps what was registered."),
    Site: _("The site, its machines and their bearings are deleted for good."),
}


class ArchiveForm(Form):
    reason = forms.CharField(label=_("Reason"), help_text=_("Such as to whom it was sold."), max_length=500)


def _subject(request: HttpRequest, of: Kind, pk: int) -> tuple[Any, str]:
    """The machine or site, and the address of its page."""
    row = visible(request, of, pk)
    require(user_of(request), Role.PLANNER)
    return row, reverse("machine" if of is Machine else "site", args=[pk])


def archive(request: HttpRequest, pk: int, of: Kind) -> HttpResponse:
    row, back = _subject(request, of, pk)

    def act(data: dict[str, Any]) -> str:
        (archive_machine if of is Machine else archive_site)(user_of(request), row, **data)
        return back

    place = {"machine" if of is Machine else "machine__site": row}
    fitted = Bearing.objects.filter(status__in_service=True, **place).select_related("machine", "status")
    worst_first = list(fitted.order_by("status__rank", "machine__tag", "pk")[:MOST_LISTED])
    return form_page(
        request,
        ArchiveForm(posted(request)),
        act,
        "fleet/archive.html",
        title=_("Archive %s") % row,
        intro=ARCHIVING[of],
        submit=_("Archive"),
        about=row,
        back=back,
        bearings=worst_first,
        left_out=fitted.count() - len(worst_first),
        stopped=any(bearing.status.condition in ("stop", "limit_reached") for bearing in worst_first),
        delete_url="" if has_records(row) else f"{back}delete/",
    )


def restore(request: HttpRequest, pk: int, of: Kind) -> HttpResponse:
    row, back = _subject(request, of, pk)

    def act(_data: dict[str, Any]) -> str:
        (restore_machine if of is Machine else restore_site)(user_of(request), row)
        messages.success(request, _("%s is restored.") % row)
        return back

    words = {"title": _("Restore %s") % row, "intro": RESTORING[of], "submit": _("Restore")}
    return form_page(request, Form(posted(request)), act, about=row, back=back, **words)


def delete(request: HttpRequest, pk: int, of: Kind) -> HttpResponse:
    row, back = _subject(request, of, pk)

    def act(_data: dict[str, Any]) -> str:
        (delete_machine if of is Machine else delete_site)(user_of(request), row)
        messages.success(request, _("%s is deleted.") % row)
        return reverse("site", args=[row.site_id]) if of is Machine else reverse("sites")

    words = {"title": _("Delete %s") % row, "intro": DELETING[of], "submit": _("Delete")}
    return form_page(request, Form(posted(request)), act, about=row, back=back, **words)


urlpatterns = [
    path(f"{name}s/<int:pk>/{view.__name__}/", view, {"of": of}, name=f"{name}-{view.__name__}")
    for name, of in (("machine", Machine), ("site", Site))
    for view in (archive, restore, delete)
]
