"""The `slewlog` command. Each subcommand is a module of slewlog.commands with `add_arguments` and `run`."""

import argparse
import os
import sys
from importlib import import_module
from typing import NoReturn

from django.core.exceptions import ImproperlyConfigured, PermissionDenied, ValidationError
from django.core.management import CommandError
from django.db import DatabaseError

from slewlog import __version__

COMMANDS = (
    *("demo", "serve", "worker", "beat", "health", "adduser", "password", "remind"),
    *("import", "export", "verify", "rebuild", "backup", "restore"),
)


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def build_parser() -> Parser:
    parser = Parser(prog="slewlog", description="Maintenance and inspection of slewing bearings.")
    parser.add_argument("--version", action="version", version=f"slewlog {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in COMMANDS:
        module = import_module(f"slewlog.commands.{'import_file' if name == 'import' else name}")
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main() -> None:
    options = build_parser().parse_args()
    os.environ["DJANGO_SETTINGS_MODULE"] = "slewlog.settings"
    try:
        options.run(options)
    except KeyboardInterrupt:
        sys.exit(130)
    except ValidationError as refusal:
        _fail(" ".join(refusal.messages))
    except DatabaseError as error:
        _fail(f"the database could not be used: {error}")
    except (CommandError, ImproperlyConfigured, PermissionDenied, OSError) as error:
        _fail(str(error))


def _fail(message: str) -> NoReturn:
    sys.exit(f"slewlog: {' '.join(message.split())}")
