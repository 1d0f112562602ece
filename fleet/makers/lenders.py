"""Whose method or figure we borrow for a bearing whose own maker prints none."""

from fleet.makers import chenghui

BOLT_REPLACEMENT = chenghui.BOLT_REPLACEMENT
BOLT_REPLACEMENT_SOURCE = "Chenghui, Slewing Bearing: Fastener check"
