import os
import sys

from slewlog.datadir import kept_secret, sync_folder


def test_no_folder_is_opened_on_windows(tmp_path, monkeypatch):
    opened = []
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(os, "open", lambda *arguments: opened.append(arguments))
        sync_folder(tmp_path)
    assert opened == []


def test_a_secret_is_private_and_made_once(tmp_path):
    secret = kept_secret(tmp_path / "key")
    assert (kept_secret(tmp_path / "key"), len(secret)) == (secret, 64)
    assert [(path.name, path.stat().st_mode & 0o077) for path in tmp_path.iterdir()] == [("key", 0)]
