"""A user's role and stations."""

import re
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import chain, count
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from units.errors import InputError
from units.models import Access, ApiToken, Identity, Role, Station
from units.models.tokens import USUAL_DAYS
from units.storage.audit import log_change
from units.storage.locks import advisory_lock

M = TypeVar("M", bound=Model)
_NAMES = "names of users"
_TO_STATION = {"station": "station", "unit": "unit__station", "passport": "passport__station"}


@dataclass(frozen=True)
class Rights:
    """`station_ids` is None for all."""

    role: int
    station_ids: frozenset[int] | None

    @property
    def may(self) -> dict[str, bool]:
        """For templates: by a role's name, and `add_stations`."""
        roles = {role.name.lower(): self.role >= role for role in Role}
        return roles | {"add_stations": roles["engineer"] and self.station_ids is None}


def rights_of(user: Any) -> Rights:
    """Kept on the user's object, which lasts for a request."""
    if not hasattr(user, "_rights"):
        access = None if user.is_superuser or not user.pk else Access.objects.filter(user=user).first()
        role = Role.ADMINISTRATOR if user.is_superuser else access.role if access else Role.VIEWER
        if role == Role.ADMINISTRATOR or (access and access.has_all_stations):
            user._rights = Rights(role, None)
        else:
            user._rights = Rights(
                role, frozenset(access.stations.values_list("pk", flat=True) if access else ())
            )
    rights: Rights = user._rights
    return rights


def visible(user: Any, rows: QuerySet[M]) -> QuerySet[M]:
    """Those that belong to the user's stations. What belongs to none is for those who have all."""
    if (ids := rights_of(user).station_ids) is None:
        return rows
    fields = {field.name for field in rows.model._meta.concrete_fields}
    path = (
        "pk"
        if rows.model is Station
        else next((own for name, own in _TO_STATION.items() if name in fields), None)
    )
    return rows.filter(**{f"{path}__in": ids}) if path else rows.none()


def access_document(user: User) -> dict[str, Any]:
    """As stored, whatever the given object holds."""
    user = User.objects.get(pk=user.pk)
    rights = rights_of(user)
    codes = Station.objects.filter(pk__in=rights.station_ids or ()).values_list("code", flat=True)
    return {
        "role": Role(rights.role).name.lower(),
        "stations": None if rights.station_ids is None else list(codes),
        "is_active": user.is_active,
    }


def new_user(name: str) -> User:
    """Not yet saved, and without a password."""
    (user := User(username=User.normalize_username(name))).set_unusable_password()
    try:
        user.clean_fields()
    except ValidationError as error:
        raise InputError("username: " + " ".join(error.messages)) from None
    return user


def check_own_rights(actor: Any, user: User, role: int) -> None:
    """So that an administrator is always left."""
    if user == actor and not (user.is_active and role == Role.ADMINISTRATOR):
        raise InputError("role: " + _("Only another administrator can take your own rights away."))


def save_user(user: User, role: int, stations: list[Station] | None, password: str = "") -> None:
    """`stations` is None for all."""
    with advisory_lock(_NAMES) if user.pk is None else nullcontext(), transaction.atomic():
        if user.pk is None and _is_taken(user.username):
            raise InputError("username: " + _("There is such a user already."))
        _store_user(user, role, stations, password)


def user_of_identity(issuer: str, subject: str, name: str) -> User:
    """At the first login, a new user without any station. `name` only suggests what to call them."""
    with advisory_lock(_NAMES), transaction.atomic():
        if known := User.objects.filter(identity__issuer=issuer, identity__subject=subject).first():
            return known
        stem = re.sub(r"[^\w.@+-]+", "_", User.normalize_username(name))[:140] or "user"
        names = chain([stem], (f"{stem}-{number}" for number in count(2)))
        save_user(user := new_user(next(own for own in names if not _is_taken(own))), Role.VIEWER, [])
        Identity.objects.create(user=user, issuer=issuer, subject=subject)
        log_change("user", user.username, None, {}, {"issuer": issuer, "subject": subject})
    return user


def _is_taken(name: str) -> bool:
    return User.objects.filter(username__iexact=name).exists()


def _store_user(user: User, role: int, stations: list[Station] | None, password: str) -> None:
    before = access_document(user) if user.pk else {}
    if password:
        user.set_password(password)
    user.is_superuser = user.is_superuser and role == Role.ADMINISTRATOR
    user.save()
    fields = {"role": role, "has_all_stations": stations is None}
    Access.objects.update_or_create(user=user, defaults=fields)[0].stations.set(stations or [])
    log_change(
        "user", user.username, None, before, access_document(user) | ({"password": "set"} if password else {})
    )


def issue_token(user: User, name: str, days: int = USUAL_DAYS, read_only: bool = False) -> str:
    log_change("token", f"{user.username}: {name}", None, {}, {"days": days, "read_only": read_only})
    return ApiToken.issue(user, name, days, read_only)


def revoke_token(token: ApiToken) -> None:
    log_change("token", f"{token.user.username}: {token.name}", None, {"expires": token.expires}, {})
    token.delete()
