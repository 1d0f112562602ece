from django.http import FileResponse

from inspections.models.documents import Document
from inspections.photos.response import file_response


def document_response(document: Document) -> FileResponse:
    """Always a download, so that nothing in the file can run as one of our pages."""
    return file_response(document.file, document.content_type, document.file_name, as_download=True)
