"""The shape of the figures: worded, in the reader's units, and ready for JSON."""

from collections.abc import Iterable
from typing import TypedDict


class Row(TypedDict):
    label: str
    value: str
    source: str


class Table(TypedDict):
    columns: list[str]
    rows: list[list[str]]
    source: str


class Section(TypedDict):
    title: str
    warnings: list[str]
    rows: list[Row]
    tables: list[Table]
    notes: list[str]


class BoltRing(TypedDict):
    ring: str
    label: str
    count: int | None
    size: str


class BoltSequence(TypedDict):
    title: str
    count: int
    order: list[int]


class Figures(TypedDict):
    task: str
    title: str
    sections: list[Section]
    rings: list[BoltRing]
    sequences: list[BoltSequence]


def row(label: object, value: object, source: str = "") -> Row:
    return {"label": str(label), "value": str(value), "source": source}


def section(
    title: object = "",
    rows: Iterable[Row] = (),
    notes: Iterable[str] = (),
    warnings: Iterable[str] = (),
    tables: Iterable[Table] = (),
) -> Section:
    return {
        "title": str(title),
        "warnings": list(warnings),
        "rows": list(rows),
        "tables": list(tables),
        "notes": list(notes),
    }
