"""JSON bodies, bounded in size and depth, with every number kept exact."""

import json
from decimal import Decimal, InvalidOperation
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser

MAX_DEPTH = 8
MAX_ITEMS = 5000  # of one list or object
_LONGEST_INTEGER = 18


class BoundedJSONParser(JSONParser):
    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> dict[str, Any]:
        body = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        if len(body) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise RequestDataTooBig
        try:
            # NaN and Infinity get through, so that the field that holds one can be named.
            data = json.loads(body, parse_float=_decimal, parse_constant=_decimal, parse_int=_integer)
        except RecursionError:
            raise _too_deep() from None
        except ValueError as error:
            raise ParseError(_("The body is not valid JSON: %s") % error) from None
        if not isinstance(data, dict):
            raise ParseError(_("The body must be a JSON object."))
        _check_shape(data, 1)
        return data


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:  # an exponent beyond even Decimal
        return Decimal("NaN")


def _integer(text: str) -> int | Decimal:
    return int(text) if len(text) <= _LONGEST_INTEGER else Decimal(text)


def _too_deep() -> ParseError:
    return ParseError(_("The body is nested more than %s levels deep.") % MAX_DEPTH)


def _check_shape(container: dict | list, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise _too_deep()
    if len(container) > MAX_ITEMS:
        raise ParseError(_("A list or object in the body has more than %s items.") % MAX_ITEMS)
    for item in container.values() if isinstance(container, dict) else container:
        if isinstance(item, dict | list):
            _check_shape(item, depth + 1)
