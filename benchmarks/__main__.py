"""Measures Slewlog against its targets, and prints a Markdown table. docs/performance.md gives the method."""

import argparse
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from benchmarks import answers, catalogue_check, import_rows, over_http, wearing_rings
from benchmarks.figures import Figure, hardware, table, under
from benchmarks.fleets import fleet_size
from benchmarks.instances import (
    DATABASES,
    POSTGRESQL,
    SQLITE,
    Fleet,
    empty_fleet,
    postgresql,
    postgresql_version,
    served,
)
from benchmarks.reminders import reminder_pass
from benchmarks.tablets import tablets_at_once

# Recording comes last, so that the others see the fleet as it was built.
OVER_HTTP = {name: getattr(over_http, name) for name in ("lists", "pages", "pack", "report", "recording", "meters")}
ON_FLEETS = ("reminders", *OVER_HTTP, "tablets")
PARTS = (*ON_FLEETS, "catalogue", "answers", "import", "wear")
NAMES = {SQLITE: "SQLite", POSTGRESQL: "PostgreSQL"}


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("--sizes", nargs="+", type=fleet_size, default=[10_000])
    parser.add_argument("--databases", nargs="+", choices=DATABASES, default=DATABASES)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--skip", nargs="+", choices=PARTS, default=())
    parser.add_argument("--port", type=int, default=0, help="the first of a port for each size (default: any free)")
    return parser.parse_args()


def _say(progress: str) -> None:
    print(progress, file=sys.stderr, flush=True)


def _on_fleets(fleets: list[Fleet], parts: set[str], port: int) -> Iterator[Figure]:
    if "reminders" in parts:  # before a server's own scheduler gets to them
        yield reminder_pass(fleets[-1], port)
    if chosen := [work for name, work in OVER_HTTP.items() if name in parts]:
        with ExitStack() as stack:
            servers = [stack.enter_context(served(fleet, port and port + n)) for n, fleet in enumerate(fleets)]
            for work in chosen:
                yield from work(servers)
            yield under("Web process's peak memory", max(server.stop() for server in servers), 200, "MB")
    if "tablets" in parts and fleets[-1].database_url:
        yield tablets_at_once(fleets[-1], port)


def _without_fleets(parts: set[str]) -> Iterator[Figure]:
    if "catalogue" in parts:
        found = catalogue_check.run()
        yield under(f"Checking {found['rows']:,} catalogue rows, warm", found["warm_cpu_s"], found["target_s"], "s", 2)
    if "answers" in parts:
        yield from answers.figures()
    if "import" in parts:
        found = import_rows.run()
        yield under(f"Importing {found['rows']:,} measurement rows", found["wall_s"], found["target_s"], "s")
        yield under("That import's peak memory", found["peak_mb"], found["target_mb"], "MB")
    if "wear" in parts:
        yield from wearing_rings.figures()


def _noted(figures: Iterator[Figure]) -> Iterator[Figure]:
    for figure in figures:
        _say(f"  {figure.work}: {figure.shown}")
        yield figure


def main() -> None:
    options = _options()
    parts, machine = set(options.only) - set(options.skip), hardware()
    databases = list(dict.fromkeys(options.databases)) if parts & set(ON_FLEETS) else []
    columns: dict[str, list[Figure]] = {}
    with ExitStack() as stack:
        urls = {name: stack.enter_context(postgresql()) if name == POSTGRESQL else "" for name in databases}
        if urls.get(POSTGRESQL):
            machine += f", PostgreSQL {postgresql_version(urls[POSTGRESQL])}"
        elif POSTGRESQL in urls:
            databases.remove(POSTGRESQL)
            machine += ". PostgreSQL was not measured"
            _say("PostgreSQL is left out: install it, or set BENCH_DATABASE_URL to a server.")
        sizes = sorted(set(options.sizes))
        fleets = {name: [stack.enter_context(empty_fleet(urls[name], size)) for size in sizes] for name in databases}
        if fleets:
            _say("Building the fleets ...")
            with ThreadPoolExecutor(os.cpu_count()) as builders:
                largest_first = sorted(
                    (fleet for some in fleets.values() for fleet in some), key=lambda fleet: -fleet.size
                )
                list(builders.map(Fleet.build, largest_first))
            os.sync()  # or the timed writes would queue behind the fleets'
        for name in databases:
            _say(NAMES[name])
            columns[NAMES[name]] = list(_noted(_on_fleets(fleets[name], parts, options.port)))
    if others := list(_noted(_without_fleets(parts))):
        columns.setdefault(NAMES[SQLITE], []).extend(others)
    if not columns:
        sys.exit("Nothing was measured.")
    print(f"{table(columns)}\n\nMeasured on {machine}.")


if __name__ == "__main__":
    main()
