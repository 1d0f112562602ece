"""The floor: stock DRF over a flat table, beside the product's own routes. Only the benchmark mounts it."""

from datetime import date, timedelta
from decimal import Decimal

from django.db import connection, models
from django.urls import path
from rest_framework import generics, pagination, serializers

from slewlog import urls


class FlatRow(models.Model):
    tag = models.CharField(max_length=100)
    position = models.CharField(max_length=100)
    maker = models.CharField(max_length=100)
    designation = models.CharField(max_length=100)
    count = models.IntegerField()
    hours = models.DecimalField(max_digits=9, decimal_places=2)
    active = models.BooleanField()
    installed_on = models.DateField()
    received_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        app_label = "benchmarks"
        ordering = ["id"]


class FlatRowSerializer(serializers.ModelSerializer):
    class Meta:
        model = FlatRow
        fields = "__all__"


class Fifty(pagination.PageNumberPagination):
    page_size = 50


class FlatRows(generics.ListCreateAPIView):
    queryset = FlatRow.objects.all()
    serializer_class = FlatRowSerializer
    pagination_class = Fifty
    filter_backends = ()


def fill(rows: int) -> None:
    if FlatRow._meta.db_table in connection.introspection.table_names():
        return
    with connection.schema_editor() as editor:
        editor.create_model(FlatRow)
    FlatRow.objects.bulk_create(
        FlatRow(
            tag=f"Crane {number}",
            position="Slew",
            maker="Rothe Erde",
            designation="061.25.0855.500.11.1503",
            count=number,
            hours=Decimal(number) / 4,
            active=True,
            installed_on=date(2020, 1, 1) + timedelta(days=number % 1000),
        )
        for number in range(rows)
    )


handler404 = urls.handler404
urlpatterns = [path("api/v1/floor/", FlatRows.as_view()), *urls.urlpatterns]
