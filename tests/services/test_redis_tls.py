import socket
import subprocess
import sys

import pytest

from tests.processes import environment, free_port, wait_until

pytestmark = pytest.mark.services
ASK = "from inspections.background.broker import redis_is_down; print(redis_is_down())"


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.mark.parametrize(
    ("name", "trusted", "is_down"),
    [("IP:127.0.0.1", True, "False"), ("IP:127.0.0.1", False, "True"), ("DNS:other.invalid", True, "True")],
)
def test_rediss_checks_the_certificate_and_its_name(tmp_path, name, trusted, is_down):
    make = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out certificate -subj /CN=test -addext"
    subprocess.run([*make.split(), f"subjectAltName={name}"], cwd=tmp_path, check=True, capture_output=True)
    port = free_port()
    serve = f"redis-server --bind 127.0.0.1 --port 0 --tls-port {port} --tls-auth-clients no"
    files = ["--tls-cert-file", "certificate", "--tls-key-file", "key"]
    env = environment(tmp_path, DJANGO_SETTINGS_MODULE="slewlog.settings", REDIS_URL=f"rediss://127.0.0.1:{port}/0")
    if trusted:
        env["SSL_CERT_FILE"] = str(tmp_path / "certificate")
    with subprocess.Popen([*serve.split(), *files], cwd=tmp_path, stdout=subprocess.DEVNULL) as redis:
        try:
            wait_until(lambda: is_listening(port), "Redis")
            assert subprocess.check_output([sys.executable, "-c", ASK], env=env, text=True).strip() == is_down
        finally:
            redis.kill()
