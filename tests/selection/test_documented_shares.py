"""The manual's table of how often there is an answer is what its command gives."""

from pathlib import Path

import pytest

from benchmarks.answers import APPLICATIONS, COLUMNS, counts


@pytest.mark.slow
def test_the_manual_gives_each_makers_share():
    manual = (Path(__file__).parents[2] / "docs/selection-rules.md").read_text(encoding="utf-8")
    for maker, count in counts().items():
        shares = " | ".join(f"{100 * count[name] / count['checks']:.1f} %" for name in COLUMNS)
        assert f"| {maker} | {count['checks'] // len(APPLICATIONS):,} | {shares} |" in manual
