"""Slewlog's processes, run against one database."""

import sqlite3
import subprocess
import sys
from contextlib import ExitStack, closing

from celery import Celery

from slewlog.celery import SWEEP, app
from tests.processes import COMMAND, environment, serving, wait_until
from tests.services.servers import sql


class Installation(ExitStack):
    """Leaving it stops all that it started. Their output is in the test's captured output."""

    def __init__(self, folder, **settings):
        super().__init__()
        self.data = folder / "data"
        self.settings = {"SLEWLOG_SWEEP_SECONDS": "1", "SLEWLOG_MAIL_RETRY_SECONDS": "1"} | settings

    def start(self, *arguments, command=COMMAND, **settings):
        process = subprocess.Popen([*command, *arguments], env=environment(self.data, **self.settings | settings))
        self.callback(process.wait)
        self.callback(process.kill)
        return process

    def serve(self, **settings):
        return self.enter_context(serving(self.data, **self.settings | settings))

    def log(self):
        """Of the latest `serve`."""
        return self.data.with_suffix(".log").read_text()

    def scene(self, name, *arguments):
        """Run a function of scenes.py on this installation, and return what it printed."""
        command = [sys.executable, "-m", "tests.services.scenes", name, *map(str, arguments)]
        env = environment(self.data, **self.settings | {"REDIS_URL": ""})
        return subprocess.run(command, env=env, stdout=subprocess.PIPE, text=True, check=True, timeout=300).stdout

    def sql(self, statement, *values):
        if "DATABASE_URL" not in self.settings:
            with closing(sqlite3.connect(self.data / "slewlog.sqlite3")) as database:
                return database.execute(statement, values).fetchall()
        return sql(self.settings["DATABASE_URL"], statement, *values)

    def tick(self, queue="alerts"):
        """What beat does."""
        options = app.conf.broker_transport_options
        with Celery(set_as_current=False, broker_transport_options=options) as client:
            client.conf.broker_url = self.settings["REDIS_URL"]
            client.send_task(SWEEP, args=[queue], queue=queue)

    def wait_until_all_is_sent(self):
        wait_until(lambda: not self.sql("SELECT 1 FROM inspections_message WHERE state != 'sent'"), "the outbox")
