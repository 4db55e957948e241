"""Users and their tokens. No password is set and no token made here, so a token cannot prolong itself."""

from typing import Annotated, Any, Literal, cast

import django_filters
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from pydantic import Field, StrictBool
from rest_framework import generics, mixins, serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from units.access import access_document, check_own_rights, new_user, revoke_token, save_user
from units.errors import InputError
from units.files.schema import Code, Name, Spec, unknown_name, validate
from units.models import ApiToken, Identity, Role, Station

ROLE_NAMES = [name.lower() for name in Role.names]


class AccessSpec(Spec):
    """`stations` are codes, or null for all. An administrator always has all."""

    role: Literal["viewer", "dispatcher", "engineer", "administrator"]
    stations: Annotated[list[Code], Field(max_length=10_000)] | None
    is_active: StrictBool = True


class NewUser(AccessSpec):
    """`stations` are codes, or null for all. The user has no password yet."""

    username: Annotated[Name, Field(min_length=1)]


class UserChange(AccessSpec):
    """What is left out stays as it is."""


class IdentitySerializer(serializers.ModelSerializer[Identity]):
    class Meta:
        model = Identity
        fields = ["issuer", "subject"]


class UserSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    username = serializers.CharField()
    role = serializers.ChoiceField(ROLE_NAMES)
    stations = serializers.ListField(child=serializers.CharField(), allow_null=True, help_text="Null: all.")
    is_active = serializers.BooleanField()
    last_login = serializers.DateTimeField(allow_null=True)
    identity = IdentitySerializer(allow_null=True, help_text="Of a user who came by OpenID Connect.")

    def to_representation(self, user: Any) -> dict[str, Any]:
        own = {name: getattr(user, name, None) for name in ("id", "username", "last_login", "identity")}
        return super().to_representation(own | access_document(user))


class UserFilter(django_filters.FilterSet):
    username = django_filters.CharFilter()
    is_active = django_filters.BooleanFilter()


class UserViewSet(viewsets.ReadOnlyModelViewSet[User]):
    """For administrators. A user is never deleted, but made inactive."""

    queryset = User.objects.select_related("identity").order_by("id")
    serializer_class = UserSerializer
    filterset_class = UserFilter

    @extend_schema(request=NewUser, responses={201: UserSerializer})
    def create(self, request: Request) -> Response:
        given = validate(NewUser, request.data)
        return Response(self._save(new_user(given.username), given), status.HTTP_201_CREATED)

    @extend_schema(request=UserChange)
    def partial_update(self, request: Request, pk: str) -> Response:
        with transaction.atomic():
            user, given = (
                User.objects.select_for_update(no_key=True).get(pk=self.get_object().pk),
                request.data,
            )
            whole = access_document(user) | given if isinstance(given, dict) else given
            return Response(self._save(user, validate(UserChange, whole)))

    def _save(self, user: User, given: AccessSpec) -> Any:
        role, user.is_active = Role[given.role.upper()], given.is_active
        check_own_rights(self.request.user, user, role)
        save_user(user, role, None if given.stations is None else _stations(given.stations))
        return UserSerializer(user).data


def _stations(codes: list[str]) -> list[Station]:
    known = {station.code: station for station in Station.objects.all()}
    for index, code in enumerate(codes):
        if code not in known:
            raise InputError(f"stations[{index}]: {unknown_name(code, list(known))}")
    return [known[code] for code in codes]


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "read_only", "created", "expires"]


class TokenViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[ApiToken]):
    """Your own tokens. Deleting one revokes it."""

    queryset = ApiToken.objects.all()
    serializer_class = TokenSerializer
    filter_backends = ()

    def owner(self) -> User:
        return cast(User, self.request.user)

    def get_queryset(self) -> QuerySet[ApiToken]:
        rows = super().get_queryset()
        return rows if getattr(self, "swagger_fake_view", False) else rows.filter(user=self.owner())

    def perform_destroy(self, instance: ApiToken) -> None:
        revoke_token(instance)


class UserTokenViewSet(TokenViewSet):
    """A user's tokens, for administrators. Deleting one revokes it."""

    def owner(self) -> User:
        return generics.get_object_or_404(User, pk=self.kwargs["user_id"])
