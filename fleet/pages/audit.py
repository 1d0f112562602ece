from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from fleet.models import Role
from fleet.models.ledger import AuditEntry
from fleet.operations.access import require
from fleet.operations.heads import KEPT_LINKS
from fleet.pages.base import page_of, user_of
from slewlog.forms import Form
from slewlog.tables.writing import table_response

ACTIONS = {
    "added": _("Added"),
    "changed": _("Changed"),
    "retired": _("Taken out of service"),
    "removed": _("Removed"),
    "reinstated": _("Retirement undone"),
    "archived": _("Archived"),
    "restored": _("Restored"),
    "deleted": _("Deleted"),
    "voided": _("Voided"),
    "deactivated": _("Deactivated"),
    "reactivated": _("Reactivated"),
    "unlocked": _("Unlocked"),
    "password_link": _("Password link made"),
    "token_issued": _("API token issued"),
    "token_revoked": _("API token revoked"),
}


class AuditFilter(Form):
    subject = forms.CharField(label=_("Name"), max_length=100, required=False, widget=forms.SearchInput)
    kind = forms.ChoiceField(label=_("Kind"), choices={"": _("All")} | AuditEntry.KINDS, required=False)


def _change_text(field: str, before: Any, after: Any) -> str:
    def word(value: Any) -> Any:
        return {True: _("yes"), False: _("no"), "": "–"}.get(value, value)

    return f"{field.replace('_', ' ')}: " + (str(word(after)) if before == "" else f"{word(before)} → {word(after)}")


def changes_text(entry: AuditEntry) -> str:
    return "; ".join(_change_text(field, *values) for field, values in entry.changes.items() if field != KEPT_LINKS)


def _cells(entry: AuditEntry) -> list[Any]:
    changes = changes_text(entry)
    who, site = str(entry.by or _("Command line")), entry.site.name if entry.site else ""
    return [entry.at, who, site, str(entry.get_kind_display()), entry.subject, str(ACTIONS[entry.action]), changes]


def audit_log(request: HttpRequest) -> HttpResponse:
    """Managers see their sites' entries. Those about people belong to no site, and are for admins."""
    user = user_of(request)
    require(user, Role.MANAGER)
    entries = AuditEntry.objects.select_related("by", "site")
    if not user.is_admin:
        entries = entries.filter(site_id__in=user.site_ids)
    form = AuditFilter(request.GET)
    form.is_valid()
    lookups = {"subject": "subject__icontains", "kind": "kind"}
    entries = entries.filter(**{lookups[name]: value for name, value in form.cleaned_data.items() if value})
    headers = [_("When (UTC)"), _("Who"), _("Site"), _("Kind"), _("Name"), _("What"), _("Details")]
    if table := table_response(request, "audit-log", headers, map(_cells, entries.iterator())):
        return table
    page = page_of(request, entries)
    return render(
        request, "fleet/audit.html", {"form": form, "page": page, "headers": headers, "rows": map(_cells, page)}
    )


urlpatterns = [path("audit/", audit_log, name="audit")]
