from hashlib import file_digest

from django.db.models.fields.files import FieldFile
from django.utils.translation import gettext as _


def fault_of(file: FieldFile, sha256: str) -> str:
    """What is wrong with a stored file. It is empty if the file still has this digest."""
    try:
        with file.storage.open(str(file.name)) as stored:
            intact = file_digest(stored, "sha256").hexdigest() == sha256
    except OSError:
        return _("It is missing.")
    return "" if intact else _("It was altered.")
