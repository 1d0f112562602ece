"""`slewlog serve` with the floor mounted. It takes the same options."""

import os
import sys

from slewlog.cli import build_parser
from slewlog.commands.start import start


def main() -> None:
    options = build_parser().parse_args(["serve", *sys.argv[1:]])
    os.environ["DJANGO_SETTINGS_MODULE"] = "benchmarks.settings"
    start()
    from benchmarks.floor import fill
    from fleet.models import Bearing

    fill(Bearing.objects.count())
    options.run(options)


if __name__ == "__main__":
    main()
