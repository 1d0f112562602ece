from typing import Any

from django import template
from django.db.models import Q
from django.urls import reverse

from fleet.models import Bearing, Machine
from inspections.documents.operations import Subject
from inspections.models.documents import Document

register = template.Library()


@register.inclusion_tag("inspections/documents/card.html", takes_context=True)
def documents_card(context: template.Context, subject: Subject) -> dict[str, Any]:
    """A machine shows all of its documents. A bearing shows its own and those of its machine as a whole."""
    if isinstance(subject, Machine):
        kind, wanted = "machine", Q(machine=subject)
    elif isinstance(subject, Bearing):
        kind, wanted = "bearing", Q(machine=subject.machine_id) & (Q(bearing=subject) | Q(bearing=None, record=None))
    else:
        kind, wanted = "record", Q(record=subject.pk)
    documents = Document.objects.filter(wanted).select_related("bearing", "recorded_by", "voided_by")
    return {
        "user": context["user"],
        "documents": sorted(documents, key=lambda document: document.voided_at is not None),
        "shown_for": kind,
        "add_url": reverse(f"{kind}-document-new", args=[subject.pk]),
    }
