"""Photos and signatures, scaled down and embedded as data: addresses."""

from base64 import b64encode
from io import BytesIO

from PIL import Image

from inspections.models.photos import SIGNATURE, Photo

LONG_SIDE = 800  # about 240 dpi at the size printed


def embedded(photo: Photo) -> str:
    """The result is empty if the file is missing or damaged, which the report then says."""
    scaled = BytesIO()
    try:
        with photo.file.storage.open(str(photo.file.name)) as file, Image.open(file) as image:
            image.draft(None, (LONG_SIDE // 2, LONG_SIDE // 2))
            image.thumbnail((LONG_SIDE, LONG_SIDE))
            image.save(scaled, "PNG" if photo.kind == SIGNATURE else "JPEG")
    except OSError:
        return ""
    return f"data:{photo.content_type};base64,{b64encode(scaled.getvalue()).decode()}"
