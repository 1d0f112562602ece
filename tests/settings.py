"""The product's settings on a throw-away data folder. Set TEST_DATABASE_URL to run on PostgreSQL."""

import atexit
import os
import shutil
import tempfile

os.environ["SLEWLOG_DATA_DIR"] = tempfile.mkdtemp(prefix="slewlog-test-")
atexit.register(shutil.rmtree, os.environ["SLEWLOG_DATA_DIR"], ignore_errors=True)
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
for name in ("SLEWLOG_URL", "REDIS_URL", "EMAIL_URL"):
    os.environ.pop(name, None)

from slewlog.settings import *  # noqa: E402, F403
from slewlog.settings import DATA_DIR, DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads and browsers meet the same locking as in production.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
else:
    DATABASES["default"]["TEST"] = {"NAME": f"test_slewlog_{os.getpid()}"}
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # skips indexing the static files for every test client
