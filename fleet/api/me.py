from django.urls import path
from rest_framework import serializers
from rest_framework.generics import RetrieveAPIView

from fleet.api.base import user_of
from fleet.models import Site, User


class MeSerializer(serializers.ModelSerializer):
    email = serializers.CharField(read_only=True, help_text="Empty if the person has none.")
    sites = serializers.SerializerMethodField()

    class Meta:
        model = User
        fields = read_only_fields = ["id", "username", "first_name", "last_name", "email", "role", "units", "sites"]

    def get_sites(self, user: User) -> list[int]:
        return list(Site.objects.for_user(user).values_list("pk", flat=True))


class Me(RetrieveAPIView):
    """Whose token or log-in this is, with their role and sites. The API is metric whatever `units` says."""

    serializer_class = MeSerializer

    def get_object(self) -> User:
        return user_of(self.request)


urlpatterns = [path("me/", Me.as_view(), name="api-me")]
