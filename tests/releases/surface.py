"""Describes the parts of the running code that other programs rely on. It runs on the release and today alike."""

import inspect
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

# The program notes which variables the settings ask for. It needs a process in which they are not loaded yet.
SETTINGS_SPY = """
import json, os
asked, kind = set(), type(os.environ)
read = kind.__getitem__
kind.__getitem__ = lambda self, name: asked.add(name) or read(self, name)
import slewlog.settings
print(json.dumps(sorted(asked)))
"""


def python(*arguments):
    import slewlog

    with tempfile.TemporaryDirectory() as data:
        path = str(Path(slewlog.__file__).parents[1])
        env = os.environ | {"SLEWLOG_DATA_DIR": data, "DATABASE_URL": "", "PYTHONPATH": path, "COLUMNS": "2000"}
        return subprocess.check_output([sys.executable, "-P", *arguments], env=env, text=True, timeout=300)


def settings_read():
    return json.loads(python("-c", SETTINGS_SPY))


def celery_tasks():
    from inspections.background.tasks import app

    return {name: task.run for name, task in app.tasks.items() if not name.startswith("celery.")}


def parameters(function):
    """Such as `(user, site, *, tag, description=)`, where `=` marks an optional one."""
    bare = [
        one.replace(annotation=one.empty, default=one.empty if one.default is one.empty else ...)
        for one in inspect.signature(function).parameters.values()
    ]
    return str(inspect.Signature(bare)).replace("Ellipsis", "")


def usage(command):
    """From `--help`: each flag, then each positional argument by its number. `!` marks what is required."""
    line = python("-m", "slewlog", command, "--help").split("\n\n")[0]
    line = " ".join(line.split()).partition(f" {command} ")[2]
    found, positionals = {}, 0
    for part in re.findall(r"\[(?:[^][]|\[[^]]*\])*\]|-\S+(?: (?:\{\S+|[A-Z]\S*))?|\S+", line):
        mark = "" if part.startswith("[") else "! "
        for choice in part.removeprefix("[").removesuffix("]").split(" | "):
            name, _, value = choice.partition(" ")
            if not name.startswith("-"):
                positionals += 1
                name, value = str(positionals), name
            takes = value.strip("{}").replace(",", "|") if value.startswith("{") else "any" if value else "nothing"
            found[name] = mark + takes
    return found


def api():
    """The operations, and the shapes that they name after `@`. Each is a list of `field: type`."""
    from drf_spectacular.generators import SchemaGenerator

    schema = SchemaGenerator().get_schema(public=True)
    operations = {}
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            fields = []
            for one in operation.get("parameters", []):
                if one["in"] != "path":
                    fields += _fields(f"{one['in']}.{one['name']}", one["schema"], one.get("required", False))
            body = operation.get("requestBody", {})
            for media, content in body.get("content", {}).items():
                fields += _fields(f"body({media})", content["schema"], body.get("required", False))
            for status, answer in operation["responses"].items():
                for media, content in answer.get("content", {"nothing": {}}).items():
                    fields += _fields(f"answer({status} {media})", content.get("schema", {}), sent=False)
            operations[f"{method.upper()} {re.sub(r'{[^}]*}', '{}', path)}"] = fields
    shapes = {
        name: _fields("", shape, sent=name.endswith("Request"))
        for name, shape in schema["components"]["schemas"].items()
    }
    return operations, shapes


def _fields(path, schema, required=False, sent=True):
    """What is `sent` also keeps its choices, whether it may be null, and `!` if it is required."""
    start = f"{path}: {'! ' if required and sent else ''}"
    null = "|null" if sent and schema.get("nullable") else ""
    schema = schema["allOf"][0] if "allOf" in schema else schema
    if "$ref" in schema:
        return [f"{start}@{schema['$ref'].rpartition('/')[2]}{null}"]
    kinds = [str(one) for one in schema.get("enum", []) if sent and one is not None] or [schema.get("type", "any")]
    found = [start + "|".join(kinds) + null] if path else []
    for name, field in schema.get("properties", {}).items():
        found += _fields(f"{path}.{name}", field, name in schema.get("required", []), sent)
    for suffix, inner in (("[]", schema.get("items")), ("{}", schema.get("additionalProperties"))):
        if isinstance(inner, dict) and inner:
            found += _fields(path + suffix, inner, sent=sent)
    return found


def expanded(fields, shapes, prefix=""):
    """By whole path, with no shape's name left: a shape may be renamed."""
    found = {}
    for field in fields:
        path, kind = field.split(": ", 1)
        found[prefix + path] = re.sub(r"@\w+", "object", kind)
        if shape := re.search(r"@(\w+)", kind):
            found |= expanded(shapes[shape[1]], shapes, prefix + path)
    return found
