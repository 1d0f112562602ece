"""Kinds are declared before Django starts, so the made-up ones get a process of their own."""

import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.mark.slow
def test_made_up_kinds_work_everywhere():
    # The database is built straight from the models, since the made-up one has no migration.
    options = ["-q", "--ds=tests.made_up.settings", "--no-migrations", "-p", "no:cacheprovider"]
    command = [sys.executable, "-m", "pytest", *options, *sorted(HERE.glob("*_checks.py"))]
    result = subprocess.run(command, cwd=HERE.parents[1], capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stdout + result.stderr
