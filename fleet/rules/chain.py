"""The arithmetic of the hash chain. Stored chains depend on every byte of it, so it must never change."""

import json
from collections.abc import Mapping
from datetime import UTC, date, datetime
from decimal import Decimal
from hashlib import sha256
from typing import Any, NamedTuple


class Head(NamedTuple):
    length: int = 0
    digest: str = "0" * 64


def canonical(value: Any) -> Any:
    """One spelling for each value, whichever database it has been through."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, int | float | Decimal):
        return {"#": format(Decimal(str(value)).normalize() + 0, "f")}
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {str(key): canonical(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [canonical(item) for item in value]
    return str(value)


def digest_of(value: Any) -> str:
    return sha256(json.dumps(canonical(value), sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def extended(head: Head, machine_id: int, action: str, kind: str, subject: str, at: datetime, content: str) -> Head:
    number = head.length + 1
    line = f"{head.digest} {machine_id} {number} {action} {kind} {subject} {canonical(at)} {content}"
    return Head(number, sha256(line.encode()).hexdigest())
