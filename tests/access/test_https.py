"""The real server behind a TLS proxy on loopback, told nothing but SLEWLOG_URL."""

import ssl
import subprocess
import sys
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
import requests

from tests.build import PASSWORD
from tests.processes import ROOT, environment, free_port, serving


@pytest.mark.slow
def test_the_deployment_check_is_clean(tmp_path):
    env = environment(tmp_path, SLEWLOG_URL="https://slewlog.example.org", DJANGO_SETTINGS_MODULE="slewlog.settings")
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr


class Forward(BaseHTTPRequestHandler):
    """Adds no X-Forwarded header. Host becomes the server's `host`, if it has one."""

    def do_GET(self):
        headers = dict(self.headers) | ({"Host": self.server.host} if self.server.host else {})
        upstream = HTTPConnection("127.0.0.1", self.server.upstream, timeout=120)
        upstream.request(self.command, self.path, self.rfile.read(int(headers.get("Content-Length", 0))), headers)
        answer = upstream.getresponse()
        self.send_response_only(answer.status)
        for name, value in answer.getheaders():
            if name != "Transfer-Encoding":
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(answer.read())
        upstream.close()

    do_POST = do_GET


@pytest.fixture
def proxy(tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    options = [
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-subj",
        "/CN=localhost",
        "-addext",
        "subjectAltName=DNS:localhost",
    ]
    subprocess.run(["openssl", *options, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with ThreadingHTTPServer(("127.0.0.1", 0), Forward) as server:
        server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.host, server.upstream, server.certificate = "", free_port(), str(certificate)
        Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.mark.slow
def test_people_log_in_and_post_whatever_the_proxy_does_with_the_host(proxy, tmp_path):
    public, browser = f"https://localhost:{proxy.server_port}", requests.Session()
    browser.trust_env, browser.verify = False, proxy.certificate

    def submit(url, **fields):
        browser.get(url)
        fields["csrfmiddlewaretoken"] = browser.cookies["csrftoken"]
        return browser.post(url, fields, headers={"Origin": public})

    with serving(tmp_path / "data", port=proxy.upstream, SLEWLOG_URL=public):
        link = f"{public}/setup/{(tmp_path / 'data/setup_secret').read_text().strip()}/"
        assert submit(link, username="admin", password=PASSWORD, password_again=PASSWORD).url == f"{public}/"
        for host in ("", "localhost", f"127.0.0.1:{proxy.upstream}", "web:8000"):
            proxy.host = host
            browser.cookies.clear()
            login = browser.get(f"{public}/sites").url
            assert login == f"{public}/login/?next=/sites/"
            landed = submit(login, username="admin", password=PASSWORD)
            assert (landed.url, "Strict-Transport-Security" in landed.headers) == (f"{public}/sites/", True)
            assert {one.name: one.secure for one in browser.cookies} == {"csrftoken": True, "sessionid": True}
            added = submit(f"{public}/sites/new/", name=f"Form {host}", time_zone="UTC")
            assert added.url.startswith(f"{public}/machines/new/?site=")

            sites, site = f"{public}/api/v1/sites/", {"name": f"API {host}"}
            for origin, status in (("https://elsewhere.example.org", 403), (public, 201)):
                headers = {"Origin": origin, "X-CSRFToken": browser.cookies["csrftoken"]}
                assert browser.post(sites, json=site, headers=headers).status_code == status
            assert browser.get(f"{sites}?page_size=1").json()["next"] == f"{sites}?page=2&page_size=1"
        proxy.host = "elsewhere.example.org"
        assert browser.get(f"{public}/sites/").status_code == 400
