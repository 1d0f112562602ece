import gzip
import socket
import ssl
import time
from datetime import UTC, datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from django.db import transaction

from slewlog.outbound.addresses import CallFailed
from slewlog.outbound.calls import call
from tests.mock_server import mock_server


@pytest.fixture
def server(settings):
    settings.SLEWLOG_OUTBOUND_HOSTS = ["127.0.0.1", "feed.example", "other.example"]
    with mock_server() as mock:
        yield mock


@pytest.fixture
def looked_up(monkeypatch):
    """Every name is this machine's loopback."""
    names, real = [], socket.getaddrinfo

    def look_up(host, *rest, **options):
        names.append(host)
        return real("127.0.0.1", *rest, **options)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    return names


def get(url, seconds=20):
    return call(url, {}, seconds=seconds, max_bytes=1000)


def test_the_name_is_looked_up_once_and_the_checked_address_is_used(server, looked_up):
    server.answers["/"] = "hello"
    assert get(f"http://feed.example:{server.port}/?a=1").body == b"hello"
    assert looked_up == ["feed.example", "127.0.0.1"]
    assert (server.requests[0].headers["Host"], server.requests[0].path) == (f"feed.example:{server.port}", "/?a=1")


def test_a_host_that_is_not_allowed_gets_no_request(server, settings, looked_up):
    settings.SLEWLOG_OUTBOUND_HOSTS = []
    for url in (server.url, f"https://feed.example:{server.port}"):
        with pytest.raises(CallFailed, match="private"):
            get(url)
    assert server.requests == []


def test_neither_a_redirect_nor_a_proxy_is_followed(server, monkeypatch):
    server.answers["/"] = (307, "", {"Location": "/elsewhere"})
    with mock_server() as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        assert "redirect" in get(server.url).refusal
    assert (len(server.requests), proxy.requests) == (1, [])


@pytest.mark.parametrize("encoding", ["identity", "gzip"])
def test_the_size_is_limited_after_decompression(server, encoding):
    pack = gzip.compress if encoding == "gzip" else bytes
    server.answers = {f"/{size}": (200, pack(b"x" * size), {"Content-Encoding": encoding}) for size in (1000, 200_000)}
    assert get(f"{server.url}/1000").body == b"x" * 1000
    with pytest.raises(CallFailed, match="larger than 1 kB"):
        get(f"{server.url}/200000")


def test_a_server_that_trickles_is_cut_off(server):
    server.answers["/"] = (time.sleep(0.05) or b"x" for _byte in range(900))
    with pytest.raises(CallFailed, match="did not finish"):
        get(server.url, seconds=0.3)


def test_an_answer_that_breaks_off_is_a_failure(server):
    server.answers["/"] = (200, "half", {"Content-Length": "8"})
    with pytest.raises(CallFailed, match="broken"):
        get(server.url)


@pytest.mark.parametrize(("header", "seconds"), [("120", 120), ("soon", None), ("Fri, 01 Jan 1999 00:00:00 GMT", 0)])
def test_retry_after_is_read(server, header, seconds):
    server.answers["/"] = (429, "", {"Retry-After": header})
    assert get(server.url).retry_after == seconds


def test_no_call_is_made_inside_a_transaction(server, db):
    with transaction.atomic(), pytest.raises(RuntimeError):
        get(server.url)
    assert server.requests == []


def test_the_certificate_must_be_trusted_and_be_that_of_the_name(server, looked_up, tmp_path, monkeypatch):
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=feed.example")
    years = datetime(2020, 1, 1, tzinfo=UTC), datetime(2120, 1, 1, tzinfo=UTC)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, *years)
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName("feed.example")]), critical=False)
    pem, file = serialization.Encoding.PEM, tmp_path / "both.pem"
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    file.write_bytes(builder.sign(key, hashes.SHA256()).public_bytes(pem) + private)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(file)
    with mock_server(context) as secure:
        secure.answers = {"/": "hello", "/slow": (time.sleep(0.05) or b"x" for _byte in range(900))}
        with pytest.raises(CallFailed, match="certificate"):
            get(f"https://feed.example:{secure.port}/")
        monkeypatch.setenv("SSL_CERT_FILE", str(file))
        assert get(f"https://feed.example:{secure.port}/").body == b"hello"
        with pytest.raises(CallFailed, match="certificate"):
            get(f"https://other.example:{secure.port}/")
        with pytest.raises(CallFailed, match="did not finish"):
            get(f"https://feed.example:{secure.port}/slow", seconds=0.5)
