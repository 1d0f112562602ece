"""What was measured against which target, and the table of it."""

import os
import platform
import re
import sqlite3
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Figure:
    work: str
    target: str
    shown: str
    met: bool


def ratio(work: str, ms: float, base_ms: float, most: float, base: str) -> Figure:
    shown = f"{ms / base_ms:.2f} × ({ms:,.1f} / {base_ms:,.1f} ms)"
    return Figure(work, f"at most {most:g} × {base}", shown, ms <= most * base_ms)


def under(work: str, value: float, limit: float, unit: str, places: int = 0) -> Figure:
    return Figure(work, f"under {limit:g} {unit}", f"{value:,.{places}f} {unit}", value < limit)


def table(columns: Mapping[str, Sequence[Figure]]) -> str:
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for heading, figures in columns.items():
        for figure in figures:
            verdict = "met" if figure.met else "**missed**"
            rows.setdefault((figure.work, figure.target), {})[heading] = f"{figure.shown}, {verdict}"
    lines = [["Work", "Target", *columns], ["---"] * (2 + len(columns))]
    lines += [[*row, *(cells.get(heading, "") for heading in columns)] for row, cells in rows.items()]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def hardware() -> str:
    about = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", about.read_text()) if about.exists() else None
    memory_gb = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, {memory_gb:.0f} GB of memory, "
        f"{platform.system()}, Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}"
    )
