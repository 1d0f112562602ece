from django.db.models.fields.files import FieldFile
from django.http import FileResponse, Http404

from inspections.models.photos import Photo


def photo_response(photo: Photo, *, small: bool = False) -> FileResponse:
    stored = photo.thumbnail if small else photo.file
    return file_response(stored, photo.content_type, f"{photo.pk}.{str(stored.name).rpartition('.')[2]}")


def file_response(stored: FieldFile, content_type: str, name: str, *, as_download: bool = False) -> FileResponse:
    try:
        file = stored.storage.open(str(stored.name))
    except FileNotFoundError:
        raise Http404 from None
    # The browser asks each time: on a shared tablet the next person may belong to another site.
    headers = {"Cache-Control": "private, no-cache", "X-Content-Type-Options": "nosniff"}
    return FileResponse(file, as_attachment=as_download, content_type=content_type, filename=name, headers=headers)
