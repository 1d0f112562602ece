"""Two Waitress servers on one socket stand for two web processes."""

import socket
import threading
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest
from waitress.server import create_server

from inspections.management import fair_shares


@pytest.fixture
def answerers():
    """Starts the servers with these numbers, of two, and gives who answers each of ten connections that stay open."""

    def start(listener, shares, number):
        def application(_environ, start_response):
            start_response("200 OK", [("Content-Length", "1")])
            return [str(number).encode()]

        server, ended = create_server(application, sockets=[listener.dup()], threads=1), threading.Event()
        shares.take_part(server, number)

        def run():
            while not ended.is_set():
                server.asyncore.loop(timeout=0.01, map=server._map, count=1)
            server.task_dispatcher.shutdown()
            server.asyncore.close_all(server._map)

        thread = threading.Thread(target=run)
        thread.start()
        stack.callback(thread.join)
        stack.callback(ended.set)

    def answerers(*numbers):
        listener, shares = stack.enter_context(socket.create_server(("127.0.0.1", 0))), fair_shares.FairShares(2)
        for number in numbers:
            start(listener, shares, number)
        for _ in range(10):
            connection = stack.enter_context(closing(HTTPConnection(*listener.getsockname(), timeout=30)))
            connection.request("GET", "/")
            yield int(connection.getresponse().read())

    with ExitStack() as stack:
        yield answerers


def test_neither_process_is_ever_more_than_one_connection_ahead(answerers, monkeypatch):
    monkeypatch.setattr(fair_shares, "LONGEST_COURTESY_SECONDS", 20)  # so that a busy test machine changes nothing
    who = list(answerers(0, 1))
    assert [sorted(who[first : first + 2]) for first in range(0, 10, 2)] == [[0, 1]] * 5


def test_a_process_that_takes_nothing_keeps_nobody_out(answerers):
    assert list(answerers(1)) == [1] * 10
