import re
from typing import Any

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
