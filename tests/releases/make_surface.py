"""Wrote format_1/surface.toml from the released code. It changes only if it described the release wrongly.

PYTHONPATH=CHECKOUT_OF_795a200 python tests/releases/make_surface.py
"""

import dataclasses
import inspect
import json
import os
import pkgutil
import re
import tempfile
from enum import Enum
from functools import cached_property
from importlib import import_module
from typing import is_typeddict
from uuid import UUID

import django
import surface
from django.db.models import Model
from django.urls import URLResolver, get_resolver, reverse
from django.utils import functional
from make_format_1 import RELEASE, TARGET, require_release

PACKAGES = ("slewlog", "fleet", "inspections", "selection")
LAYERS = ("models", "rules", "operations", "catalogue", "numbers", "units", "tables")
STATUS_TABLES = ("BearingStatus", "Task")  # their columns are not promised
PROPERTIES = (property, cached_property, functional.cached_property)
HEADER = f"""# What a program written against {RELEASE} may rely on. From make_surface.py: never edit it.
# `=` marks an optional parameter, `!` a required flag or field, and `@` a shape from the last table.
"""


def ours(thing):
    return str(getattr(thing, "__module__", "")).partition(".")[0] in PACKAGES


def modules():
    for package in map(import_module, PACKAGES):
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            if found.name.split(".")[1] in LAYERS:
                yield import_module(found.name)


def describe_class(name, cls):
    found, fields = {}, []
    if issubclass(cls, Model):
        found[name] = "model"
        fields = [] if name in STATUS_TABLES else [one.name for one in (*cls._meta.fields, *cls._meta.many_to_many)]
    elif issubclass(cls, Enum):
        found[name], fields = "class", list(cls.__members__)
    elif is_typeddict(cls):
        found[name], fields = "class", list(cls.__annotations__)
    elif dataclasses.is_dataclass(cls) or hasattr(cls, "_fields") or ours(cls.__init__):
        found[name] = surface.parameters(cls)
        fields = [one.name for one in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
        fields += getattr(cls, "_fields", ())
    else:
        found[name] = "class"
    members = {key: value for base in filter(ours, reversed(cls.__mro__)) for key, value in vars(base).items()}
    methods = {}
    for key, value in members.items():
        if key.startswith("_"):
            continue
        if isinstance(value, PROPERTIES):
            fields.append(key)
        elif isinstance(value, classmethod | staticmethod) or (inspect.isroutine(value) and ours(value)):
            methods[f"{name}.{key}"] = surface.parameters(getattr(cls, key))
    return found | ({f"{name} has": fields} if fields else {}) | methods


def describe_module(module):
    found = {}
    for name, thing in vars(module).items():
        if name.startswith("_") or not ours(thing) or not (inspect.isclass(thing) or inspect.isroutine(thing)):
            continue
        if thing.__module__ == module.__name__:
            found |= describe_class(name, thing) if inspect.isclass(thing) else {name: surface.parameters(thing)}
        elif hasattr(module, "__path__"):
            found[name] = f"from {thing.__module__}"
    return found


def routes(patterns):
    """An example address for each route, with the route's name."""
    examples = {"IntConverter": 1, "UUIDConverter": UUID(int=1)}
    for route in patterns:
        if isinstance(route, URLResolver):
            yield from routes(route.url_patterns)
            continue
        converters = route.pattern.converters
        values = {key: examples.get(type(converters.get(key)).__name__, "1") for key in route.pattern.regex.groupindex}
        yield reverse(route.name, kwargs=values), route.name


def toml(title, table):
    def key(name):
        return name if re.fullmatch(r"[\w-]+", name) else json.dumps(name)

    lines = [f"\n[{title}]"]
    for name, value in table.items():
        if not isinstance(value, list):
            lines.append(f"{key(name)} = {json.dumps(value)}")
            continue
        lines.append(f"{key(name)} = [")
        for item in (f"{json.dumps(one)}, " for one in value):
            if len(lines[-1] + item) > 120:
                lines[-1:] = [lines[-1].rstrip(), "  "]
            lines[-1] += item
        lines[-1] = lines[-1].removesuffix(", ") + "]"
    return "\n".join(lines) + "\n"


def main():
    from slewlog.cli import COMMANDS

    django.setup()
    operations, shapes = surface.api()
    tables = {
        "environment": {
            "variables": [name for name in surface.settings_read() if re.match("SLEWLOG_|XDG_|.*_URL", name)]
        },
        "celery": {name: surface.parameters(run) for name, run in surface.celery_tasks().items()},
        **{f"commands.{name}": surface.usage(name) for name in COMMANDS},
        **{f'python."{module.__name__}"': describe_module(module) for module in modules()},
        "routes": dict(sorted(routes(get_resolver().url_patterns))),
        "api": operations,
        "shapes": shapes,
    }
    (TARGET / "surface.toml").write_text(HEADER + "".join(toml(*table) for table in tables.items()))


if __name__ == "__main__":
    require_release()
    with tempfile.TemporaryDirectory() as data:
        os.environ.update(SLEWLOG_DATA_DIR=data, DJANGO_SETTINGS_MODULE="slewlog.settings", DATABASE_URL="")
        main()
