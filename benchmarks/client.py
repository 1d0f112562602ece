"""A thin keep-alive client, so that little of a timing is the client's own."""

import json
from collections.abc import Callable, Sequence
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from statistics import median
from time import perf_counter
from typing import Any
from urllib.parse import urlencode

from benchmarks.fleets import PASSWORD
from benchmarks.instances import Server


class Client:
    def __init__(self, server: Server, name: str = "bench", *, browser: bool = False) -> None:
        """A browser logs in; any other client sends a token."""
        self.connection = HTTPConnection("127.0.0.1", server.port, timeout=120)
        self.cookies = SimpleCookie()
        self.headers = {"Accept-Encoding": "identity"}
        if browser:
            self.get("/login/")
            form = {"username": name, "password": PASSWORD, "csrfmiddlewaretoken": self.cookies["csrftoken"].value}
            self._send("POST", "/login/", 302, urlencode(form), {"Content-Type": "application/x-www-form-urlencoded"})
        else:
            self.headers["Authorization"] = f"Token {server.fleet.token(name)}"

    def get(self, path: str, headers: dict[str, str] | None = None) -> bytes:
        return self._send("GET", path, 200, None, headers or {})

    def read(self, path: str) -> Any:
        return json.loads(self.get(path))

    def post(self, path: str, body: dict[str, Any]) -> bytes:
        return self._send("POST", path, 201, json.dumps(body), {"Content-Type": "application/json"})

    def _send(self, method: str, path: str, expected: int, body: str | None, headers: dict[str, str]) -> bytes:
        self.connection.request(method, path, body.encode() if body else None, self.headers | headers)
        response = self.connection.getresponse()
        content = response.read()
        if response.status != expected:
            raise RuntimeError(f"{method} {path} gave {response.status}: {content[:300]!r}")
        for cookie in response.headers.get_all("Set-Cookie", ()):
            self.cookies.load(cookie)
            self.headers["Cookie"] = "; ".join(f"{name}={cookie.value}" for name, cookie in self.cookies.items())
        return content


def medians_ms(works: Sequence[Callable[[], object]], rounds: int, warm_up: int) -> list[float]:
    """The works take turns, so that whatever disturbs one disturbs the others."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(warm_up + rounds):
        for work, taken in zip(works, times, strict=True):
            started = perf_counter()
            work()
            taken.append(perf_counter() - started)
    return [1000 * median(taken[warm_up:]) for taken in times]
