from contextlib import suppress
from typing import Any

import orjson
from rest_framework.renderers import JSONRenderer


class QuickJSONRenderer(JSONRenderer):
    """The same JSON from a quicker encoder, for long answers."""

    def render(self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None) -> bytes:
        if data is not None and not self.get_indent(accepted_media_type or "", renderer_context or {}):
            with suppress(orjson.JSONEncodeError):  # such as a number of over 64 bits, or a key that is no text
                return orjson.dumps(data, self.encoder_class().default, orjson.OPT_UTC_Z)
        return super().render(data, accepted_media_type, renderer_context)
