import json
import re
from urllib.request import Request, urlopen

from tests.processes import serving, slewlog


def test_serve_on_an_empty_folder_and_commands_beside_it(tmp_path):
    data = tmp_path / "data"
    with serving(data) as server:
        key = (data / "secret_key").read_text()
        assert (data / "secret_key").stat().st_mode & 0o077 == 0
        assert urlopen(re.search(r"one-time link: (\S+)", server.greeting)[1]).status == 200
        assert json.load(urlopen(f"{server.address}/healthz"))["status"] == "ok"
        assert urlopen(f"{server.address}/static/slewlog/slewlog.css").status == 200

        added = slewlog(data, "adduser", "boss", "--role", "admin", "--site", "Quay", "--token").stdout
        assert f"Choose a password at {server.address}/" in added
        asked = Request(f"{server.address}/api/v1/sites/", headers={"Authorization": f"Token {added.split()[-1]}"})
        assert [site["name"] for site in json.load(urlopen(asked))["results"]] == ["Quay"]

        for refused in (["adduser", "Boss", "--role", "admin"], ["serve", "--port", server.address.split(":")[-1]]):
            result = slewlog(data, *refused)
            assert (result.returncode, len(result.stderr.splitlines())) == (1, 1), result.stderr

    with serving(data) as again:
        assert "one-time link" not in again.greeting
    assert (data / "secret_key").read_text() == key
