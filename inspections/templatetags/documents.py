from collections.abc import Sequence
from typing import Any

from django import template
from django.db.models import QuerySet
from django.urls import reverse

from fleet.models import Bearing, Machine
from inspections.documents.operations import Subject
from inspections.models.documents import Document
from slewlog.prepared import prepared

register = template.Library()


@register.inclusion_tag("inspections/documents/card.html", takes_context=True)
def documents_card(context: template.Context, subject: Subject) -> dict[str, Any]:
    """A machine shows all of its documents. A bearing shows its own and those of its machine as a whole."""
    if isinstance(subject, Machine):
        kind, documents = "machine", _of_machines([subject.pk])
    elif isinstance(subject, Bearing):
        kind, documents = "bearing", [one for one in _of_machines([subject.machine_id]) if _concerns(one, subject)]
    else:
        kind, documents = "record", list(_documents().filter(record=subject.pk))
    return {
        "user": context["user"],
        "documents": sorted(documents, key=lambda document: document.voided_at is not None),
        "shown_for": kind,
        "add_url": reverse(f"{kind}-document-new", args=[subject.pk]),
    }


def _documents() -> QuerySet[Any, Any]:
    return Document.objects.select_related("bearing", "recorded_by", "voided_by")


@prepared
def _of_machines(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return _documents().filter(machine_id__in=ids)


def _concerns(document: Document, bearing: Bearing) -> bool:
    return document.bearing_id == bearing.pk or (document.bearing_id is None and document.record is None)
