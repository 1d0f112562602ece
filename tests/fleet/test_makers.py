"""A maker is declared in one folder, and nothing outside fleet/makers knows it by name."""

import ast
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from fleet.catalogue import makers
from fleet.makers import declared_makers
from selection.words import labels, side_labels

ROOT = Path(__file__).parents[2]
EXEMPT = ("fleet/makers/", "fleet/catalogue/makers.py", "/demo/", "/migrations/")
NAMES = set(declared_makers())
CONSTANTS = {name for name, value in vars(makers).items() if name.isupper() and isinstance(value, str)}
FOLDERS = {maker.folder for maker in declared_makers().values()}


def lines_that_single_out_a_maker(source):
    """Finds a maker's constant or package, or its name in a comparison, a key or a collection."""
    lines = set()
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names=names) | ast.ImportFrom(names=names):
                paths = [getattr(node, "module", None) or "", *(alias.name for alias in names)]
                found = (CONSTANTS | FOLDERS) & {part for path in paths for part in path.split(".")}
            case ast.Attribute(attr=name):
                found = name in CONSTANTS | FOLDERS
            case ast.Call(func=ast.Name(id="Column")):  # an import template's example cell is only text
                found = False
            case _:
                found = any(
                    isinstance(child, ast.Constant) and child.value in NAMES for child in ast.iter_child_nodes(node)
                )
        if found:
            lines.add(getattr(node, "lineno", 0))
    return sorted(lines)


def test_no_other_module_singles_out_a_maker():
    paths = [path for app in ("slewlog", "fleet", "inspections", "selection") for path in (ROOT / app).rglob("*.py")]
    found = {
        name: lines
        for path in paths
        if not any(part in (name := path.relative_to(ROOT).as_posix()) for part in EXEMPT)
        and (lines := lines_that_single_out_a_maker(path.read_text(encoding="utf-8")))
    }
    assert paths
    assert found == {}


A_NAME = re.compile(rf"\b(?:{'|'.join(map(re.escape, NAMES))})\b")
# A citation is not a list or a branch: it stays true whichever makers are added.
CITATION = re.compile(r"is SKF's figure")


def test_no_template_or_script_names_a_maker():
    paths = [*(ROOT / "templates").rglob("*.*"), *ROOT.glob("*/static/**/*.js")]
    texts = {path: " ".join(path.read_text(encoding="utf-8").split()) for path in paths if "vendor" not in path.parts}
    assert texts
    assert [str(path) for path, text in texts.items() if A_NAME.search(CITATION.sub("", text))] == []


def test_no_text_of_a_selection_check_names_a_maker():
    """The name of a maker whose method we borrow comes from fleet/makers/lenders.py."""
    found = []
    for path in (path for path in (ROOT / "selection").rglob("*.py") if "demo" not in path.parts):
        for call in (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call)):
            found += [arg.value for arg in call.args if isinstance(arg, ast.Constant) and A_NAME.search(str(arg.value))]
    assert found == []
    assert str(labels.METHODS["rating"]) == "Load ratings, by Liebherr's method"
    assert not [text for text in map(str, (labels.REASONS | side_labels.REASONS).values()) if "{" in text]


@pytest.mark.parametrize(
    "source",
    [
        "from fleet.catalogue.makers import LIEBHERR",
        "from fleet.makers.dv_b import MAKER",
        "makers.CHENGHUI",
        "spec.maker == 'DV-B'",
        "LIMITS = {'Rothe Erde': 1}",
        "maker_named('Liebherr')",
    ],
)
def test_what_counts_as_singling_out_a_maker(source):
    assert lines_that_single_out_a_maker(source) == [1]


@pytest.mark.slow
def test_a_made_up_maker_works_everywhere():
    """Forms and the API read the makers at start-up, so this needs a process of its own."""
    command = [sys.executable, "-m", "pytest", "-q", "-p", "tests.fleet.made_up_maker.plugin"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    run = subprocess.run(
        [*command, "tests/fleet/made_up_maker/checks.py"], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout + run.stderr
