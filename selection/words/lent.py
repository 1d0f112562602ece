"""Puts the name of the maker whose method we borrow into a text, so that fleet/makers alone says who that is."""

from typing import Any

from django.utils.text import format_lazy

from fleet.makers import lenders
from fleet.makers.declaration import Maker

_LENDERS = {role.lower(): maker.name for role, maker in vars(lenders).items() if isinstance(maker, Maker)}


def lent(text: Any) -> Any:
    """In `text`, `{ratings}` stands for the name of `lenders.RATINGS`, and so on."""
    return format_lazy(text, **_LENDERS)
