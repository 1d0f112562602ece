"""The data folder and the secrets kept in it."""

import os
import secrets
import sys
import tempfile
from pathlib import Path


def data_dir() -> Path:
    default = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "slewlog"
    return Path(os.environ.get("SLEWLOG_DATA_DIR") or default).expanduser().resolve()


def served_address() -> str:
    """Where `serve` last listened, so that commands run beside it print working links."""
    noted = data_dir() / "address"
    return (noted.read_text() if noted.exists() else "") or "http://127.0.0.1:8000"


def kept_secret(path: Path) -> str:
    """Read the secret at `path`, generating it on first use."""
    if not path.exists():
        # A link fails if the name is taken, so processes starting together agree on one secret.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(48))
            draft.flush()
            os.fsync(draft.fileno())
            try:
                os.link(draft.name, path)
            except OSError:
                if not path.exists():
                    raise
    return path.read_text().strip()


def sync_folder(folder: Path) -> None:
    """Make the folder's new names last through a power cut."""
    if sys.platform == "win32":  # which refuses to open a folder
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
