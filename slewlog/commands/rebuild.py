"""Work out every stored verdict and due date again from the records."""

from argparse import ArgumentParser, Namespace

from slewlog.commands.start import start


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none."""


def run(options: Namespace) -> None:
    start()
    from inspections.condition.operations.refresh import rebuild

    print(f"Machines rebuilt: {rebuild()}")
