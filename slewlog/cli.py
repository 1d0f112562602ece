"""The `slewlog` command. Its subcommands are the `ProductCommand`s in each app's management/commands/."""

import argparse
import os
import sys
from importlib import import_module
from typing import NoReturn

from django.core.exceptions import ImproperlyConfigured, PermissionDenied, ValidationError
from django.core.management import CommandError, find_commands, load_command_class
from django.db import DatabaseError

from slewlog import __version__
from slewlog.installed import APPS
from slewlog.management.base import ProductCommand


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def product_commands() -> dict[str, ProductCommand]:
    """Find the commands by name. Django's own `get_commands` is not used, because it reads the settings."""
    commands = {
        name: load_command_class(app, name)
        for app in APPS
        for name in find_commands(os.path.join(import_module(app).__path__[0], "management"))
    }
    return {name: command for name, command in sorted(commands.items()) if isinstance(command, ProductCommand)}


def build_parser() -> Parser:
    parser = Parser(prog="slewlog", description="Maintenance and inspection of slewing bearings.")
    parser.add_argument("--version", action="version", version=f"slewlog {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, command in product_commands().items():
        subparser = commands.add_parser(name, help=command.help, description=command.help)
        command.add_arguments(subparser)
        subparser.set_defaults(handle=command.handle)
    return parser


def main() -> None:
    options = build_parser().parse_args()
    os.environ["DJANGO_SETTINGS_MODULE"] = "slewlog.settings"
    try:
        options.handle(**vars(options))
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
