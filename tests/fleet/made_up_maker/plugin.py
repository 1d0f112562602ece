"""Makes the packages in makers/ count as lying in fleet/makers, before Django starts."""

from pathlib import Path

import fleet.makers

fleet.makers.__path__.append(str(Path(__file__).parent / "makers"))
