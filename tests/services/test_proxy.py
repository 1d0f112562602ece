import os
import shutil
import socket
import ssl
import subprocess

import pytest

from tests.processes import ROOT, free_port, wait_until

pytestmark = [pytest.mark.services, pytest.mark.skipif(not shutil.which("caddy"), reason="Caddy is not installed")]


def test_a_server_known_by_its_ip_address_shakes_hands_behind_dockers_nat(tmp_path):
    """A client sends no name for an IP address, and in a container Caddy's own address is another one."""
    public, port, probe = "127.0.0.2", free_port(), free_port()
    on_loopback = f"{{\n\thttp_port {free_port()}\n\thttps_port {port}\n\tdefault_bind 127.0.0.1\n"
    (tmp_path / "Caddyfile").write_text((ROOT / "Caddyfile").read_text().replace("{\n", on_loopback, 1))
    env = os.environ | dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(tmp_path))
    env |= {"SLEWLOG_DOMAIN": public, "SLEWLOG_TLS": "tls internal", "SLEWLOG_PROBE_PORT": str(probe)}
    env |= {"SLEWLOG_UPSTREAM": f"127.0.0.1:{probe}"}

    def certified_names():
        try:
            context = ssl.create_default_context(cafile=tmp_path / "caddy/pki/authorities/local/root.crt")
            with context.wrap_socket(
                socket.create_connection(("127.0.0.1", port), 5), server_hostname=public
            ) as secure:
                return secure.getpeercert()["subjectAltName"]
        except OSError:
            return None

    with subprocess.Popen(["caddy", "run"], cwd=tmp_path, env=env) as caddy:
        try:
            assert wait_until(certified_names, "a handshake", 30) == (("IP Address", public),)
        finally:
            caddy.kill()
