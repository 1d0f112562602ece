"""The `slewlog` command, with Django's clock read from the file named by TEST_CLOCK."""

import os
from datetime import datetime
from pathlib import Path

from django.utils import timezone

from slewlog.cli import main


def now():
    return datetime.fromisoformat(Path(os.environ["TEST_CLOCK"]).read_text())


if __name__ == "__main__":
    timezone.now = now
    main()
