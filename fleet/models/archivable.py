from django.db import models

from fleet.models.scope import Scoped


class Archivable(Scoped):
    """Something that can be sold or scrapped. Once archived, it keeps its history and asks for no more work."""

    archived_at = models.DateTimeField(null=True, editable=False)
    archived_reason = models.CharField(max_length=500, default="", editable=False)

    class Meta:
        abstract = True
