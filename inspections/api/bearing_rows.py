"""Bearings as the API gives them, from their stored documents: no join, and no serializer per row."""

import json
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from inspections.bearing_document import COLUMNS, finished
from inspections.models import BearingStatus


def stored_values(statuses: QuerySet[Any]) -> QuerySet[Any]:
    return statuses.values_list(*COLUMNS)


def bearing_rows(stored: Sequence[tuple[Any, ...]], now: datetime) -> list[dict[str, Any]]:
    """For rows of `stored_values`."""
    return [json.loads(text) for text in finished(stored, now)]


def bearing_texts(ids: Sequence[int], now: datetime) -> list[str]:
    """The JSON of these bearings, in this order."""
    stored = {row[0]: row for row in stored_values(BearingStatus.objects.filter(pk__in=ids))}
    return list(finished((stored[pk] for pk in ids if pk in stored), now))
