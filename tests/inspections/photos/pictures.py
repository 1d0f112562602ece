from io import BytesIO

from PIL import Image

import inspections.photos.rules  # noqa: F401  (teaches Pillow HEIC)


def picture(kind="JPEG", size=(60, 40), colour="red", mode="RGB", **options):
    content = BytesIO()
    Image.new(mode, size, colour).save(content, kind, **options)
    return content.getvalue()
