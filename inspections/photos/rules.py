"""An upload, decoded and drawn afresh: upright, scaled down, and with nothing of the file left but its pixels."""

import struct
import threading
from dataclasses import dataclass
from io import BytesIO

from PIL import Image, ImageOps
from pillow_heif import register_heif_opener

register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)

FORMATS = ("JPEG", "PNG", "WEBP", "HEIF")
MAX_MEGABYTES = 15
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
MAX_MEGAPIXELS = 52  # a phone's "50 MP" is a little over 50 million
LONG_SIDE = 1600
THUMBNAIL_SIDE = 320
TABLET_SIDE = 800  # for a thumbnail that tablets keep and show
# The largest picture takes some hundred megabytes to decode.
_few_at_a_time = threading.Semaphore(2)


class NotAPicture(Exception):
    pass


class TooManyPixels(Exception):
    pass


@dataclass(frozen=True)
class Picture:
    content: bytes
    thumbnail: bytes
    suffix: str
    width: int
    height: int


def redraw(upload: bytes, *, lossless: bool = False, small_side: int = THUMBNAIL_SIDE) -> Picture:
    with _few_at_a_time:
        try:
            image = _decode(upload)
        except (Image.DecompressionBombError, Image.DecompressionBombWarning):
            raise TooManyPixels from None
        except (OSError, ValueError, SyntaxError, EOFError, RuntimeError, TypeError, struct.error):
            raise NotAPicture from None
    small = image.copy()
    small.thumbnail((small_side, small_side))
    return Picture(_encode(image, lossless), _encode(small, lossless), "png" if lossless else "jpg", *image.size)


def _decode(upload: bytes) -> Image.Image:
    image: Image.Image = Image.open(BytesIO(upload), formats=FORMATS)  # reads only the header
    if image.width * image.height > MAX_MEGAPIXELS * 1_000_000:
        raise TooManyPixels
    image.draft(None, (LONG_SIDE, LONG_SIDE))
    ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith("I"):  # 16-bit grey would be clipped to white
        image = image.point(lambda level: level / 256).convert("L")
    image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    image.thumbnail((LONG_SIDE, LONG_SIDE))
    # On white: a signature is dark ink on nothing.
    sheet = Image.new("RGB", image.size, "white")
    sheet.paste(image, mask=image if image.mode == "RGBA" else None)
    return sheet


def _encode(image: Image.Image, lossless: bool) -> bytes:
    content = BytesIO()
    image.save(content, "PNG" if lossless else "JPEG", quality=85)
    return content.getvalue()
