"""Who is named on records that the command imports."""

from fleet.models import User
from fleet.operations.program_accounts import program_account

USERNAME = "command-line"


def command_line_user() -> User:
    return program_account(USERNAME)
