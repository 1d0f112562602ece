import re
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

_COUNTING_NUMBER = re.compile(r"[1-9][0-9]{0,17}")


class Pages(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any] | None:
        for name in ("page", "page_size"):
            if not _COUNTING_NUMBER.fullmatch(request.query_params.get(name) or "1"):
                raise ValidationError({name: [_("Give a whole number, from 1.")]})
        return super().paginate_queryset(queryset, request, view)


class Ids:
    """The ids of ordered rows, to be paged. Late pages are read from the far end, with few rows to skip."""

    def __init__(self, rows: QuerySet[Any]) -> None:
        self.ids = rows.values_list("pk", flat=True)
        self.total = rows.count()

    def __len__(self) -> int:
        return self.total

    def __getitem__(self, part: slice) -> list[Any]:
        if part.start == 0 or part.start <= self.total - part.stop:
            return list(self.ids[part])
        return list(self.ids.reverse()[self.total - part.stop : self.total - part.start])[::-1]
