"""Reads one page of an ISO 15143-3 fleet snapshot, in XML or JSON, however its provider spells it."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal, InvalidOperation
from io import BytesIO
from typing import Any
from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import iterparse

from slewlog.numbers import parse_number

DEEPEST = 20
LONGEST_TEXT = 100
MOST_HOURS = 999_999
YEARS = range(1990, 3000)  # outside them, a date is a provider's way to say that it has none
# Both formats become this: children by their local name in lower case, and the node's own text under "".
Node = dict[str, Any]


class Unreadable(ValueError):
    """Its argument is `malformed`, `too_deep` or `not_a_fleet`."""


@dataclass(frozen=True)
class Equipment:
    make: str = ""
    model: str = ""
    pin: str = ""
    serial: str = ""
    equipment_id: str = ""
    hours: Decimal | None = None
    at: datetime | None = None  # the hours' own time
    snapshot_at: datetime | None = None


@dataclass(frozen=True)
class Page:
    equipment: list[Equipment]
    next_href: str = ""


def read_page(content: bytes) -> Page:
    """The format is told from the content, because providers mislabel it."""
    is_xml = content[:1000].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    try:
        top = _from_xml(content) if is_xml else _from_json(json.loads(content, parse_float=str, parse_int=str), 0)
    except Unreadable:
        raise
    except RecursionError:
        raise Unreadable("too_deep") from None
    except (ValueError, LookupError, ParseError):
        raise Unreadable("malformed") from None
    if not top.keys() & {"fleet", "equipment", "snapshottime"}:
        raise Unreadable("not_a_fleet")
    fleet = _child(top, "fleet") or top
    snapshot_at = _moment(_text(fleet, "snapshottime"))
    links = (link for link in _all(fleet, "links", "link") if _text(link, "rel").lower() == "next")
    return Page(
        [_equipment(node, snapshot_at) for node in _all(fleet, "equipment", "equipment") if node.keys() - {""}],
        next((_text(link, "href") for link in links), ""),
    )


def _from_xml(content: bytes) -> Node:
    path: list[Node] = [{}]
    for event, element in iterparse(BytesIO(content), ("start", "end"), forbid_dtd=True):
        if event == "start":
            if len(path) > DEEPEST:
                raise Unreadable("too_deep")
            node: Node = {_local(name): [{"": value}] for name, value in element.attrib.items()}
            path[-1].setdefault(_local(element.tag), []).append(node)
            path.append(node)
        else:
            path.pop()[""] = element.text or ""
            element.clear()
    return path[0]


def _from_json(value: Any, depth: int) -> Node:
    if depth > DEEPEST:
        raise Unreadable("too_deep")
    if not isinstance(value, dict):
        return {"": value if isinstance(value, str) else ""}
    return {
        _local(name): [_from_json(one, depth + 1) for one in (item if isinstance(item, list) else [item])]
        for name, item in value.items()
    }


def _local(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2].lstrip("@").lower() or "?"


def _child(node: Node, name: str) -> Node:
    return next(iter(node.get(name, ())), {})


def _text(node: Node, name: str) -> str:
    return " ".join("".join(char if char.isprintable() else " " for char in _child(node, name).get("", "")).split())


def _all(node: Node, name: str, nested_name: str) -> Iterator[Node]:
    for child in node.get(name, ()):
        yield from child.get(nested_name, [child])


def _equipment(node: Node, snapshot_at: datetime | None) -> Equipment:
    header, meter = _child(node, "equipmentheader"), _child(node, "cumulativeoperatinghours")
    make, model, pin, serial, equipment_id = (
        _text(header, name)[:LONGEST_TEXT].strip()
        for name in ("oemname", "model", "pin", "serialnumber", "equipmentid")
    )
    hours, at = _hours(_text(meter, "hour")), _moment(_text(meter, "datetime"))
    return Equipment(make, model, pin, serial, equipment_id, hours, at, snapshot_at)


def _hours(text: str) -> Decimal | None:
    """What is missing, or could not be a meter's figure, is None and never zero."""
    with suppress(ValueError, ArithmeticError):
        try:
            hours = Decimal(text)
        except InvalidOperation:
            hours = parse_number(text, largest=Decimal(0))
        if 0 <= hours <= MOST_HOURS:
            return hours.quantize(Decimal("0.01")) + 0
    return None


def _moment(text: str) -> datetime | None:
    with suppress(ValueError):
        moment = datetime.fromisoformat(text)
        if moment.year in YEARS:
            return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).astimezone(UTC)
    return None
