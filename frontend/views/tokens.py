from typing import cast

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from frontend.forms import TokenForm
from units.access import issue_token, revoke_token
from units.models import ApiToken


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    form, secret = TokenForm(request.POST) if request.method == "POST" else TokenForm(), None
    if form.is_valid():
        form, secret = TokenForm(), issue_token(user, **form.cleaned_data)
    return render(
        request, "frontend/tokens.html", {"form": form, "secret": secret, "tokens": user.api_tokens.all()}
    )


@require_POST
def revoke(request: HttpRequest, token_id: int) -> HttpResponse:
    revoke_token(get_object_or_404(ApiToken, pk=token_id, user=request.user))
    return redirect("tokens")
