import json
import os
import re
import subprocess
import sys
from urllib.request import Request, urlopen

import pytest
from django.core.management import CommandError, call_command, get_commands

from slewlog.cli import product_commands
from tests.processes import serving, slewlog


@pytest.mark.slow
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


def test_help_lists_the_products_commands_and_reads_no_settings(tmp_path):
    environment = os.environ | {
        "SLEWLOG_DATA_DIR": str(tmp_path / "data"),
        "DJANGO_SETTINGS_MODULE": "slewlog.settings",
    }
    text = subprocess.check_output([sys.executable, "-m", "slewlog", "--help"], env=environment, text=True)
    listed = set(re.findall(r"^    (\w+) ", text, re.MULTILINE))
    assert {"adduser", "backup", "demo", "import", "serve"} <= listed
    assert not {"migrate", "runserver", "axes_reset"} & listed
    assert not (tmp_path / "data").exists()


def test_django_knows_each_command_in_the_same_app():
    apps = {name: command.__module__.partition(".")[0] for name, command in product_commands().items()}
    assert apps["adduser"] == "fleet"
    assert apps.items() <= get_commands().items()


@pytest.mark.parametrize("name", ["demo", "serve"])
def test_servers_refuse_to_start_once_the_settings_are_read(name):
    """Otherwise `manage.py demo` would put the demo's accounts into the real database."""
    with pytest.raises(CommandError, match=f"slewlog {name}"):
        call_command(name, port=0)
