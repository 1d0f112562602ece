"""Whose method or figure we borrow for a bearing whose own maker prints none."""

from fleet.makers import chenghui, dv_b, liebherr, rothe_erde

BOLT_REPLACEMENT = chenghui.BOLT_REPLACEMENT
BOLT_REPLACEMENT_SOURCE = "Chenghui, Slewing Bearing: Fastener check"

WATCH_BAND = dv_b.MAKER  # the share of the limit from which a ring is watched

RATINGS = liebherr.MAKER  # the method, and the rows that estimates are fitted to
DRIVES = liebherr.MAKER
DRIVE_SIZES = liebherr.DAT_DRIVES
PRELOAD_RULE = chenghui.MAKER
TOOTH_FORCE = chenghui.MAKER
SPEED = chenghui.MAKER  # the lowest limits
SPEED_LIMITS = chenghui.SPEED_LIMITS
TEMPERATURE = rothe_erde.MAKER  # the narrowest range
TEMPERATURES_C = rothe_erde.TEMPERATURES_C
FRICTION = rothe_erde.MAKER
FRICTION_COEFFICIENTS = rothe_erde.FRICTION
CLAMP = rothe_erde.MAKER
CLAMP_FORCE = rothe_erde.CLAMP_FORCE
POWER = rothe_erde.MAKER
REVOLUTIONS = rothe_erde.MAKER  # the life that each application requires
ELONGATION = rothe_erde.MAKER
