"""Logging in, users and their roles, and the log of changes."""

from datetime import timedelta
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import password_validation, update_session_auth_hash, views
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from frontend.forms import Form
from units.access import check_own_rights, new_user, revoke_token, rights_of, save_user
from units.errors import InputError
from units.models import Change, Role, Station
from units.storage.audit import log_change
from units.storage.tallies import count_attempt, forget_attempts

_WINDOW, _OF_USER, _OF_ADDRESS = timedelta(minutes=15), 10, 200
_VALUES_SHOWN = 12
_KINDS = {
    "station": _("Station"),
    "events": _("Maintenance"),
    "flow_tests": _("Flow test"),
    "rulings": _("Exclude or restore a period"),
    "import": _("Import of readings"),
    "undo": _("Undoing of an import"),
    "alert": _("Alert"),
    "recipient": _("Recipients"),
    "user": _("User"),
    "token": _("Token"),
}


class ThrottledLoginForm(AuthenticationForm):
    """Attempts count by address, so that nobody can lock another out from elsewhere."""

    def clean(self) -> dict[str, Any]:
        assert self.request
        address = f"login {self.request.META.get('REMOTE_ADDR')}"
        own = f"{address} {self.cleaned_data.get('username')}"
        if count_attempt(address, _WINDOW) > _OF_ADDRESS or count_attempt(own, _WINDOW) > _OF_USER:
            raise forms.ValidationError(_("Too many attempts. Try again in a quarter of an hour."))
        cleaned = super().clean()
        if self.get_user():
            forget_attempts(own)
        return cleaned


class LoginView(views.LoginView):
    form_class = ThrottledLoginForm

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        provider = settings.OIDC and (settings.OIDC.name or _("single sign-on"))
        return super().get_context_data(provider=provider, **context)


class PasswordView(views.PasswordChangeView):
    template_name, success_url, title = (
        "frontend/password.html",
        reverse_lazy("stations"),
        _("Change the password"),
    )

    def form_valid(self, form: Any) -> HttpResponse:
        log_change("user", form.user.username, None, {}, {"password": "set"})
        return super().form_valid(form)


class UserForm(Form):
    username = forms.CharField(label=_("User"), max_length=150, validators=[User.username_validator])
    password = forms.CharField(
        label=_("New password"),
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        required=False,
        strip=False,
    )
    role = forms.TypedChoiceField(label=_("Role"), choices=Role.choices, coerce=int)
    has_all_stations = forms.BooleanField(label=_("All stations"), required=False)
    stations = forms.ModelMultipleChoiceField(
        Station.objects.all(), label=_("Or only these"), required=False, widget=forms.CheckboxSelectMultiple
    )
    is_active = forms.BooleanField(label=_("Can log in and use tokens"), required=False)

    def __init__(self, user: User, data: Any) -> None:
        rights, self.user = rights_of(user), user
        initial = {
            "role": rights.role,
            "has_all_stations": rights.station_ids is None,
            "stations": list(rights.station_ids or ()),
        }
        super().__init__(data, initial=initial | {"username": user.username, "is_active": user.is_active})
        self.fields["username"].disabled, self.fields["password"].required = bool(user.pk), not user.pk

    def clean_password(self) -> str:
        if password := self.cleaned_data["password"]:
            password_validation.validate_password(password)
        return str(password)


def users(request: HttpRequest) -> HttpResponse:
    page = Paginator(User.objects.select_related("identity").order_by("username"), 50).get_page(
        request.GET.get("page")
    )
    rows = [(user, Role(rights_of(user).role).label, rights_of(user).station_ids) for user in page]
    return render(request, "frontend/users.html", {"page": page, "rows": rows})


def user(request: HttpRequest, user_id: int) -> HttpResponse:
    """0 is a new one."""
    own = get_object_or_404(User, pk=user_id) if user_id else User()
    if user_id and request.POST.get("revoke", "").isdecimal():
        revoke_token(get_object_or_404(own.api_tokens, pk=request.POST["revoke"][:15]))
        return redirect("user", user_id)
    if (form := UserForm(own, request.POST or None)).is_valid():
        try:
            _save(request, own, form.cleaned_data)
            return redirect("users")
        except InputError as error:
            form.refuse(error)
    context = {"form": form, "own": own, "tokens": own.api_tokens.all() if user_id else []}
    return render(request, "frontend/user.html", context)


def _save(request: HttpRequest, own: User, given: dict[str, Any]) -> None:
    own = own if own.pk else new_user(given["username"])
    own.is_active = given["is_active"]
    check_own_rights(request.user, own, given["role"])
    stations = None if given["has_all_stations"] else list(given["stations"])
    save_user(own, given["role"], stations, given["password"])
    if own == request.user:
        update_session_auth_hash(request, own)


def changes(request: HttpRequest) -> HttpResponse:
    page, rows = Paginator(Change.objects.select_related("station"), 50).get_page(request.GET.get("page")), []
    for change in page:
        values = [
            (path, change.before.get(path), change.after.get(path))
            for path in sorted(change.before | change.after)
        ]
        rows.append((change, _KINDS[change.kind], values[:_VALUES_SHOWN], len(values) > _VALUES_SHOWN))
    return render(
        request,
        "frontend/changes.html",
        {"page": page, "rows": rows, "zone": timezone.get_default_timezone()},
    )
