"""The guard as a function. Its resolver is made up, and no socket is opened."""

import socket

import pytest
from django.core.exceptions import ImproperlyConfigured

from slewlog.environment import outbound_hosts
from slewlog.outbound.addresses import CallFailed, checked_addresses, checked_origin, origin_of

PUBLIC = "93.184.215.14"
PRIVATE = [
    *("127.0.0.1", "127.8.9.1", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.169.254", "100.64.0.1"),
    *("192.0.0.192", "198.18.0.1", "224.0.0.1", "255.255.255.255", "168.63.129.16"),
    *("::1", "::", "fe80::1", "fe80::1%eth0", "fec0::1", "fd00:ec2::254", "ff0e::1", "2001::1", "2001:db8::1"),
    *("::ffff:127.0.0.1", "::ffff:10.0.0.1", "::10.0.0.1", "64:ff9b::a9fe:a9fe", "64:ff9b:1::1", "2002:7f00:1::"),
]


@pytest.fixture(autouse=True)
def _no_sockets(monkeypatch):
    for name in ("socket", "getaddrinfo"):
        monkeypatch.setattr(socket, name, lambda *_, **__: pytest.fail("The guard used the network."))


@pytest.mark.parametrize("address", PRIVATE)
def test_a_name_is_refused_if_any_of_its_addresses_is_private(address):
    with pytest.raises(CallFailed, match="SLEWLOG_OUTBOUND_HOSTS"):
        checked_addresses("https://feed.example/", [], lambda host: [PUBLIC, address])
    assert checked_addresses("https://Feed.Example./", ["FEED.example"], lambda host: [address]) == [address]


@pytest.mark.parametrize("address", [PUBLIC, "2606:2800:21f::1", f"::ffff:{PUBLIC}", "64:ff9b::5db8:d70e"])
def test_a_public_address_is_given_back(address):
    assert checked_addresses("https://feed.example/", [], lambda host: [address, address]) == [address]


@pytest.mark.parametrize(
    "host", ["127.0.0.1", "[::1]", "[::ffff:7f00:1]", "10.0.0.5:8443", "localhost", "a.localhost."]
)
def test_an_address_that_is_plainly_private_is_refused_without_a_look_up(host):
    with pytest.raises(CallFailed, match="private or local"):
        checked_origin(f"https://{host}/", ["other.example"])


@pytest.mark.parametrize("host", ["2130706433", "0x7f.1", "127.1", "erp.example.evil.example"])
def test_other_spellings_are_judged_by_what_they_resolve_to(host):
    with pytest.raises(CallFailed, match="private or local"):
        checked_addresses(f"https://{host}/", ["127.0.0.1", "erp.example"], lambda host: ["127.0.0.1"])


def test_plain_http_is_only_for_allowed_hosts():
    with pytest.raises(CallFailed, match="Use https"):
        checked_origin("http://feed.example/", [])
    assert checked_origin("http://[::1]:81/", ["[::1]"]) == ("http", "::1", 81)


@pytest.mark.parametrize(
    "url",
    [
        *("", "feed.example", "file:///x", "ftp://feed.example/", "https://", "https://a..b/", "https://[::1/"),
        *("https://a:0/", "https://a:99999/", "https://u:p@a/", "https://a/x y", "https://a/\r\nX: 1", "https://a\\b/"),
    ],
)
def test_a_malformed_address_is_refused(url):
    with pytest.raises(CallFailed):
        origin_of(url)


def test_a_name_that_does_not_resolve_may_do_so_later():
    with pytest.raises(CallFailed) as failure:
        checked_addresses("https://feed.example/", [], lambda host: [])
    assert failure.value.temporary


def test_the_setting_takes_only_hosts(monkeypatch):
    monkeypatch.setenv("SLEWLOG_OUTBOUND_HOSTS", "erp.example, 10.0.0.5,::1")
    assert outbound_hosts() == ["erp.example", "10.0.0.5", "::1"]
    for wrong in ("*", "erp.example:80", "https://erp.example", "10.0.0.0/8"):
        monkeypatch.setenv("SLEWLOG_OUTBOUND_HOSTS", wrong)
        with pytest.raises(ImproperlyConfigured):
            outbound_hosts()
