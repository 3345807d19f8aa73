"""What holds for every route, so that none can forget it."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

from monitoring.access.models import User
from monitoring.accounts import second_factor, sessions

HEALTH = {"health", "readiness"}
BEFORE_SECOND_FACTOR = {"sign-in", "sign-out", "enter-code", "forgot-password", "reset-password", *HEALTH}
"""The only routes open to a session that still owes its second factor."""
POLLED = {"progress", "document-progress"}
"""Routes that a page calls with no one at the keyboard."""
NOTE_ACTIVITY_SECONDS = 30


class Headers(MiddlewareMixin):
    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if not request.path.startswith(str(settings.STATIC_URL)):
            add_never_cache_headers(response)
        response["Cross-Origin-Resource-Policy"] = "same-origin"
        response["Permissions-Policy"] = "camera=(), geolocation=(), microphone=()"
        return response


class IdleTimeOut(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> None:
        if request.user.is_authenticated and _idle_seconds(request) > settings.IDLE_TIME.total_seconds():
            sessions.end(request, "Was signed out after a time without activity")
            messages.info(request, "You were signed out after a time without activity.")

    def process_view(self, request: HttpRequest, view: Callable[..., HttpResponse], *arguments: Any) -> None:
        if not request.user.is_authenticated or _route(request) in POLLED:
            return
        if sessions.ACTIVE_AT not in request.session or _idle_seconds(request) > NOTE_ACTIVITY_SECONDS:
            request.session[sessions.ACTIVE_AT] = timezone.now().timestamp()


class SecondFactor(MiddlewareMixin):
    """Asked afresh on each request, so that a closed role gained in mid-session opens nothing before enrolment."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., HttpResponse], *arguments: Any
    ) -> HttpResponse | None:
        if not isinstance(request.user, User) or _route(request) in BEFORE_SECOND_FACTOR:
            return None
        if authenticator := second_factor.authenticator_of(request.user):
            return None if sessions.is_verified(request, authenticator) else _detour(request, "enter-code")
        if second_factor.is_required(request.user) and _route(request) != "enrol":
            return _detour(request, "enrol")
        return None


def _route(request: HttpRequest) -> str:
    return request.resolver_match.view_name if request.resolver_match else ""


def _idle_seconds(request: HttpRequest) -> float:
    now = timezone.now().timestamp()
    return now - float(request.session.get(sessions.ACTIVE_AT, now))


def _detour(request: HttpRequest, route: str) -> HttpResponse:
    return redirect_to_login(request.get_full_path() if request.method == "GET" else "/", route)
