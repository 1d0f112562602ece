"""A program written against the release keeps working: all in format_1/surface.toml is still there."""

import dataclasses
import inspect
import re
import tomllib
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
from django.urls import Resolver404, resolve

from tests.releases import surface

RELEASED = tomllib.loads((Path(__file__).parent / "format_1/surface.toml").read_text())


def refused_calls(released, function):
    """Tries the shortest and the longest call that the release took, by position and by name."""
    words = [word for word in released.strip("()").split(", ") if word]
    star = next((n for n, word in enumerate(words) if word.startswith("*")), len(words))
    unnamed = words[: words.index("/")] if "/" in words else []
    ordered = [word for word in words[:star] if word != "/"]
    named = [word for word in words[star:] if not word.startswith("*")]
    signature = inspect.signature(function)
    for by_position in (ordered, unnamed):
        by_name = [*ordered[len(by_position) :], *named]
        for longest in (False, True):
            values = [word.rstrip("=") for word in by_position if longest or "=" not in word]
            names = [word.rstrip("=") for word in by_name if longest or "=" not in word]
            values += ["*more"] * (longest and by_position is ordered and any(re.match(r"\*\w", one) for one in words))
            names += ["**more"] * (longest and any(word.startswith("**") for word in words))
            try:
                bound = signature.bind(*values, **dict(zip(names, names, strict=True)))
            except TypeError as refusal:
                yield str(refusal)
                continue
            for name, value in bound.arguments.items():
                if isinstance(value, str) and value != name and value not in unnamed and f"{value}=" not in unnamed:
                    yield f"{value} would be taken for {name}"


def has(cls, name):
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    return hasattr(cls, name) or name in fields or (issubclass(cls, dict) and name in cls.__annotations__)


def python_breaks(module, released):
    for key, was in released.items():
        try:
            thing = reduce(getattr, key.removesuffix(" has").split("."), module)
        except AttributeError:
            yield f"{key} is gone"
            continue
        if key.endswith(" has"):
            yield from (f"{key} no {name}" for name in was if not has(thing, name))
        elif was.startswith("("):
            yield from (f"{key}{was}: {why}" for why in dict.fromkeys(refused_calls(was, thing)))
        elif was.startswith("from "):
            if thing is not getattr(import_module(was.removeprefix("from ")), key, None):
                yield f"{key} is no longer the one {was}"
        elif was == "model" and key not in ("BearingStatus", "Task"):
            for field in thing._meta.fields:
                filled = field.null or field.blank or field.has_default() or field.has_db_default()
                if not filled and field.name not in released[f"{key} has"]:
                    yield f"{key}.{field.name} is newly required"


def field_breaks(released, today):
    """For a command's arguments or an operation's fields, each written like `! this|that`."""
    for name, was in released.items():
        if name not in today:
            yield f"{name} is gone"
            continue
        old, new = (set(kinds.removeprefix("! ").split("|")) for kinds in (was, today[name]))
        widened = "any" in new and old != {"nothing"}
        undescribed = name.startswith("answer") and old == {"any"}
        if old - new and not (widened or undescribed):
            yield f"{name} no longer takes or gives {sorted(old - new)}"
    for name, now in today.items():
        parent = name.rpartition(".")[0]
        in_old_call = parent in ("", "query", "header") or parent in released
        if now.startswith("!") and in_old_call and not released.get(name, "").startswith("!"):
            yield f"{name} is newly required"


def test_functions_and_classes():
    breaks = []
    for name, released in RELEASED["python"].items():
        breaks += [f"{name}: {one}" for one in python_breaks(import_module(name), released)]
    assert not breaks, "\n".join(breaks)


def test_routes():
    def route_at(address):
        try:
            return resolve(address).url_name
        except Resolver404:
            return None

    assert {address: route_at(address) for address in RELEASED["routes"]} == RELEASED["routes"]


def test_api_methods_and_fields(db):
    operations, shapes = surface.api()
    breaks = [f"{name} is gone" for name in RELEASED["api"] if name not in operations]
    for name in RELEASED["api"].keys() & operations.keys():
        released = surface.expanded(RELEASED["api"][name], RELEASED["shapes"])
        breaks += [f"{name}: {one}" for one in field_breaks(released, surface.expanded(operations[name], shapes))]
    assert not breaks, "\n".join(sorted(breaks))


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_commands_and_flags(command):
    assert list(field_breaks(RELEASED["commands"][command], surface.usage(command))) == []


def test_settings_are_still_read():
    assert set(RELEASED["environment"]["variables"]) - set(surface.settings_read()) == set()


def test_tasks_already_queued_still_run():
    tasks = surface.celery_tasks()
    for name, released in RELEASED["celery"].items():
        assert list(refused_calls(released, tasks[name])) == []


@pytest.mark.parametrize(
    ("function", "breaks"),
    [
        (lambda a, b=1, *, c, d=1: 0, False),
        (lambda a=1, b=1, c=1, e=1, *, d=1: 0, False),
        (lambda a, b=1, **options: 0, False),
        (lambda b, a=1, *, c, d=1: 0, True),
        (lambda a, e=1, b=1, *, c, d=1: 0, True),
        (lambda renamed, b=1, *, c, d=1: 0, True),
        (lambda a, *, b=1, c, d=1: 0, True),
        (lambda a, b, *, c, d=1: 0, True),
        (lambda a, b=1, *, c: 0, True),
        (lambda a, b=1, *, c, d=1, e: 0, True),
    ],
)
def test_what_counts_as_a_changed_signature(function, breaks):
    assert any(refused_calls("(a, b=, *, c, d=)", function)) == breaks


@pytest.mark.parametrize(
    ("changes", "breaks"),
    [
        ({"body.ring": "outer|inner|both", "body.new": "object", "body.new.part": "! string"}, False),
        ({"body.ring": "! outer"}, True),
        ({"body.count": "integer"}, True),
        ({"body.count": "! integer|null"}, True),
        ({"body.new": "! string"}, True),
        ({"query.new": "! string"}, True),
    ],
)
def test_what_counts_as_a_changed_field(changes, breaks):
    released = {"body": "! object", "body.ring": "! outer|inner", "body.count": "integer|null"}
    assert any(field_breaks(released, released | changes)) == breaks
