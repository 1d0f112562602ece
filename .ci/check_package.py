"""Build the sdist and a wheel from it, install the wheel in a new environment, and use its demo.

With the path of an environment's `slewlog` as the argument, only that one's demo is used.
"""

import json
import os
import re
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Callable
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ("slewlog", "fleet", "inspections", "selection", "templates")
BESIDE_THE_SOURCES = {"PKG-INFO", "README.md", "pyproject.toml", "requirements.txt", ".gitignore"}
PAGES = ("/", "/plan/", "/catalogue/", "/bearings/1/", "/field/")
# Nothing may be found by way of the checkout.
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "SLEWLOG", "DJANGO"))
}


def require(holds: object, complaint: str) -> None:
    if not holds:
        sys.exit(f"check_package: {complaint}")


def run(*command: str | Path, cwd: Path = ROOT, **variables: str) -> str:
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT | variables, capture_output=True, text=True)
    require(done.returncode == 0, f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def install(work: Path) -> Path:
    run(sys.executable, "-m", "venv", work / "env")
    python, pip = work / "env/bin/python", work / "env/bin/pip"
    run(pip, "install", "--no-compile", "--target", work / "builder", "hatchling")
    run(python, "-m", "hatchling", "build", "-t", "sdist", "-d", work, PYTHONPATH=str(work / "builder"))
    [sdist] = work.glob("*.tar.gz")
    run(pip, "wheel", "--no-deps", "--no-cache-dir", sdist, cwd=work)
    [wheel] = work.glob("*.whl")
    check_contents(sdist, wheel)
    run(pip, "install", "--no-compile", "--constraint", ROOT / "requirements.txt", wheel, cwd=work)
    return work / "env/bin/slewlog"


def check_contents(sdist: Path, wheel: Path) -> None:
    """Every tracked file of the product, and no other."""
    tracked = set(run("git", "ls-files", *SOURCES).splitlines())
    with tarfile.open(sdist) as tar, zipfile.ZipFile(wheel) as zipped:
        in_sdist = {name.partition("/")[2] for name in tar.getnames()} - BESIDE_THE_SOURCES
        in_wheel = {re.sub("^slewlog/templates/", "templates/", n) for n in zipped.namelist() if ".dist-info/" not in n}
    for package, held in ((sdist, in_sdist), (wheel, in_wheel)):
        require(held == tracked, f"{package.name} lacks {sorted(tracked - held)}, and adds {sorted(held - tracked)}")


def check_demo(slewlog: Path, work: Path) -> None:
    environment = ENVIRONMENT | {"SLEWLOG_DATA_DIR": str(work / "data")}
    command = [str(slewlog), "demo", "--port", "0"]
    with subprocess.Popen(command, cwd=work, env=environment, stdout=subprocess.PIPE, text=True) as demo:
        try:
            address = next((found[1] for line in demo.stdout if (found := re.search(r"is at (\S+)/", line))), "")
            require(address, "the demo did not start")
            use(logged_in(address))
        finally:
            demo.kill()


def logged_in(address: str) -> Callable[..., bytes]:
    cookies = CookieJar()
    opener = build_opener(HTTPCookieProcessor(cookies), ProxyHandler({}))

    def fetch(path: str, body: bytes | None = None) -> bytes:
        try:
            with opener.open(address + path, body, timeout=300) as response:
                require(path == "/login/" or response.url == address + path, f"{path} led to {response.url}")
                return response.read()
        except OSError as error:
            sys.exit(f"check_package: {path}: {error}")

    fetch("/login/")
    token = next(cookie.value for cookie in cookies if cookie.name == "csrftoken")
    fetch("/login/", urlencode({"username": "manager", "password": "demo", "csrfmiddlewaretoken": token}).encode())
    return fetch


def use(fetch: Callable[..., bytes]) -> None:
    texts = [fetch(path).decode() for path in (*PAGES, "/field/sw.js")]
    static = {name for text in texts for name in re.findall(r'"(/static/[^"?#]+\.\w+)"', text)}
    require({"/static/slewlog/slewlog.css", "/static/field/app.js"} <= static, "the pages link to no static files")
    for name in static:
        require(fetch(name), f"{name} is empty")
    rows = json.loads(fetch("/api/v1/catalogue/?maker=Rothe+Erde&designation=061.25.0855.500.11.1503"))["results"]
    limits = [row["wear_limits"]["tilting_clearance"]["limit_mm"] for row in rows]
    require(limits == [2.6], f"the catalogue gives the limits {limits}")
    require(fetch("/api/v1/bearings/1/report/").startswith(b"%PDF-"), "the report is not a PDF")
    print(f"The installed demo served {len(PAGES)} pages, {len(static)} static files, the catalogue and a PDF.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="slewlog-package-") as folder:
        check_demo(Path(sys.argv[1]).absolute() if sys.argv[1:] else install(Path(folder)), Path(folder))
