from django.http import FileResponse, Http404

from inspections.models.photos import Photo


def photo_response(photo: Photo, *, small: bool = False) -> FileResponse:
    stored = photo.thumbnail if small else photo.file
    try:
        file = stored.storage.open(str(stored.name))
    except FileNotFoundError:
        raise Http404 from None
    # The browser asks each time: on a shared tablet the next person may belong to another site.
    headers = {"Cache-Control": "private, no-cache", "X-Content-Type-Options": "nosniff"}
    name = f"{photo.pk}.{str(stored.name).rpartition('.')[2]}"
    return FileResponse(file, content_type=photo.content_type, filename=name, headers=headers)
