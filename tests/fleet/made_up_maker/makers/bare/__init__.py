"""A synthetic maker that declares as little as it can."""

from fleet.makers.declaration import Maker

MAKER = Maker(package=__name__, name="Bare", catalogue_edition="Bare list", maintenance_edition="Bare leaflet")
