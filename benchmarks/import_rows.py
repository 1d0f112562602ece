"""Imports 100,000 synthetic measurement rows with the real command. Run as `python -m benchmarks.import_rows`.

The rows are 100 measurements of 4 points on each of 250 bearings, with hours. The store is a new SQLite file.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

TARGET_S, TARGET_MB = 60, 400
ROWS = 100_000
INSTALLED = date(2015, 1, 1)


def _write(folder: Path, bearings: int, points: int) -> None:
    with open(folder / "bearings.csv", "w") as file:
        file.write("site,machine,position,maker,designation,installed_on,hours_at_installation\n")
        for number in range(bearings):
            file.write(f"Site {number % 5},Crane {number},Slew,Rothe Erde,061.25.0855.500.11.1503,{INSTALLED},0\n")
    repeats = ROWS // bearings // points
    with open(folder / "measurements.csv", "w") as file:
        file.write("site,machine,position,date,method,point,value_mm,hours,baseline\n")
        for repeat in range(repeats):
            elapsed = timedelta(days=3000) * repeat / repeats
            moment = f"{INSTALLED + elapsed} {elapsed.seconds // 3600:02}:{elapsed.seconds // 60 % 60:02}"
            for number in range(bearings):
                for point in range(1, points + 1):
                    value = 0.3 + point / 100 + (1 + number % 15 / 10) * repeat / repeats
                    file.write(
                        f"Site {number % 5},Crane {number},Slew,{moment},tilting_clearance,{point},{value:.2f},"
                        f"{elapsed // timedelta(hours=4)},{'no' if repeat else 'yes'}\n"
                    )


def _import(folder: Path, kind: str) -> tuple[str, dict[str, float]]:
    environment = {name: value for name, value in os.environ.items() if not name.endswith("_URL")}
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "slewlog", "import", kind, folder / f"{kind}.csv"],
        env=environment | {"SLEWLOG_DATA_DIR": str(folder / "data")},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as command:
        output = "".join(command.stdout or ())
        _pid, status, usage = os.wait4(command.pid, 0)
    if status:
        raise RuntimeError(output)
    return output, {
        "wall_s": round(time.perf_counter() - started, 1),
        "cpu_s": round(usage.ru_utime + usage.ru_stime, 1),
        "peak_mb": round(usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)),
    }


def run(bearings: int = 250, points: int = 4) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _write(folder, bearings, points)
        _import(folder, "bearings")
        output, figures = _import(folder, "measurements")
    if f"Added: {ROWS // points}," not in output:
        raise RuntimeError(output)
    return {"rows": ROWS, **figures, "target_s": TARGET_S, "target_mb": TARGET_MB}


if __name__ == "__main__":
    print(json.dumps(run(*map(int, sys.argv[1:])), indent=2))
