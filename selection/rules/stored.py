"""Loads, capacities and results as JSON. These are stored: add keys with defaults, and never rename one."""

from dataclasses import asdict
from typing import Any

from selection.rules.loads import Capacity, Drive, LoadCase, Loading, SpectrumStep
from selection.rules.working import Diagram, Factor, Figure, Outcome, Result, Step


def to_json(value: Loading | Capacity | Result) -> dict[str, Any]:
    return asdict(value)


def loading_from(data: dict[str, Any]) -> Loading:
    parts: dict[str, Any] = {
        "cases": tuple(LoadCase(**case) for case in data.get("cases", ())),
        "spectrum": tuple(SpectrumStep(**step) for step in data.get("spectrum", ())),
        "drive": Drive(**data.get("drive", {})),
    }
    return Loading(**data | parts)


def capacity_from(data: dict[str, Any]) -> Capacity:
    curves: dict[str, Any] = {
        name: tuple(map(tuple, points)) for name, points in data.items() if name.endswith("_curve")
    }
    return Capacity(**data | curves)


def result_from(data: dict[str, Any]) -> Result:
    parts: dict[str, Any] = {"outcomes": tuple(map(_outcome_from, data["outcomes"]))}
    return Result(**data | parts)


def _outcome_from(data: dict[str, Any]) -> Outcome:
    parts: dict[str, Any] = {
        "reasons": tuple(data["reasons"]),
        "factors": tuple(Factor(**factor) for factor in data["factors"]),
        "steps": tuple(map(_step_from, data["steps"])),
        "diagram": data["diagram"]
        and Diagram(*(tuple(map(tuple, data["diagram"][key])) for key in ("curve", "loads"))),
    }
    return Outcome(**data | parts)


def _step_from(data: dict[str, Any]) -> Step:
    values = {name: Figure(*figure) for name, figure in data["values"].items()}
    parts: dict[str, Any] = {"values": values, "result": Figure(*data["result"])}
    return Step(**data | parts)
