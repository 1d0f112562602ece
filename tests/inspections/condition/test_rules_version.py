"""Stored statuses are worked out again only when RULES_VERSION rises, so it must rise with every change of rule."""

import ast
from hashlib import sha256
from pathlib import Path

from inspections.condition.operations.status_rows import RULES_VERSION

DIGESTS = {
    4: "1d22e7a28cba6f05",
    5: "8f6b0f1b104269ce",
}

ROOT = Path(__file__).parents[3]
PACKAGES = ("fleet", "inspections")  # a selection check is stored as it was given, and is never worked out again
RULES = ("rules.py", "rules/**/*.py", "catalogue/**/*.py", "makers/**/*.py", "*.csv", "*.toml")
# The modules between the records and the stored status. Each must be found, so that a new name cannot drop one.
FEEDERS = (
    *("assess.py", "earlier.py", "findings/kinds.py", "in_force.py", "machine_queries.py", "meters.py"),
    *("other_evidence.py", "paperwork.py", "status_rows.py", "stored_records.py"),
)


def matching(pattern):
    return {path for package in PACKAGES for path in (ROOT / package).rglob(pattern)}


def meaning(node):
    """Without imports, docstrings and the version itself, and the same in every version of Python."""
    if isinstance(node, list):
        return [found for one in node if (found := meaning(one))]
    if not isinstance(node, ast.AST):
        return repr(node)
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_version = isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "RULES_VERSION"
    if is_docstring or is_version or isinstance(node, ast.Import | ast.ImportFrom):
        return None
    fields = [(name, meaning(value)) for name, value in ast.iter_fields(node) if value is not None and value != []]
    return type(node).__name__, fields


def digest(paths):
    """Statement by statement, so that moving code between files changes nothing."""
    parts = []
    for path in paths:
        text = path.read_text(encoding="utf-8")
        parts += map(repr, meaning(ast.parse(text).body)) if path.suffix == ".py" else [text]
    return sha256("\0".join(sorted(parts)).encode()).hexdigest()[:16]


def test_the_version_rises_with_the_rules():
    lost = [name for name in FEEDERS if not matching(name)]
    assert not lost, f"Put the new names of {lost} into FEEDERS in this file."
    found, following = digest(set().union(*map(matching, RULES + FEEDERS))), max(DIGESTS) + 1
    assert (RULES_VERSION, found) == max(DIGESTS.items()), (
        f"A rule, a data file or RULES_VERSION has changed. RULES_VERSION in status_rows.py must be {following}. Add "
        f'the line `{following}: "{found}",` to DIGESTS in this file. Leave the earlier lines alone.'
    )


def test_the_digest_sees_figures_but_not_paths_imports_or_comments(tmp_path):
    def of(name, text):
        (tmp_path / name).write_text(text)
        return digest([tmp_path / name])

    assert of("a.py", "from a import b\nSHARE = 0.75") == of("b.py", '"""Doc."""\nfrom c import b\nSHARE = 0.75  # why')
    assert of("a.py", "SHARE = 0.75") != of("a.py", "SHARE = 0.76")
    assert of("a.csv", "25,2.6") == of("b.csv", "25,2.6") != of("a.csv", "25,2.7")
