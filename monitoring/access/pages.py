"""What every page shares: how it is served, and the frame that a trial's pages stand in."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, cast

from django.contrib import messages
from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import render
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.defaults import bad_request, server_error

from monitoring import disk
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.roles import Role
from monitoring.audit.refusals import record_refusal
from monitoring.formats import NewerFormat
from monitoring.logs import log_without_data

Page = Callable[..., HttpResponseBase]


def page(*methods: str) -> Callable[[Page], Page]:
    """An uncached view that answers these methods, records refusals, and keeps a crash's message out of the log."""
    allowed = [*methods, "HEAD"] if "GET" in methods else methods

    def decorate(view: Page) -> Page:
        @never_cache
        @wraps(view)
        def serve(request: HttpRequest, **arguments: object) -> HttpResponseBase:
            if request.method not in allowed:
                response = render(request, "405.html", status=405)
                response["Allow"] = ", ".join(allowed)
                return response
            try:
                return view(request, **arguments)
            except (Http404, PermissionDenied) as refusal:
                refused(request, refusal)
                raise
            except SuspiciousOperation:
                raise
            except NewerFormat as error:
                return render(request, "newer_format.html", {"error": error}, status=500)
            except Exception as error:
                if disk.is_full(error):
                    return _no_room(request, f"The page {view.__name__}", error)
                if isinstance(error, rules.Refusal):
                    refused(request, error)
                log_without_data(f"The page {view.__name__}", error)
                return server_error(request)

        return serve

    return decorate


def unreadable_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django blames the request when the database has no room for a change to its session."""
    if disk.is_full(exception):
        return _no_room(request, "Saving a session", exception)
    return bad_request(request, exception)


def _no_room(request: HttpRequest, subject: str, error: Exception) -> HttpResponse:
    disk.log_full(subject, error)
    return render(request, "507.html", {"cause": disk.FULL}, status=disk.STATUS)


def actor(request: HttpRequest) -> User:
    """The middleware has already sent signed-out visitors to sign in."""
    return cast(User, request.user)


def submitted(request: HttpRequest) -> QueryDict | None:
    """What to bind a form to: nothing, unless it was posted."""
    return request.POST if request.method == "POST" else None


def refused(request: HttpRequest, refusal: Exception) -> str:
    """Put a refusal in the audit trail, and give its message. A view that catches one itself must call this."""
    if request.user.is_authenticated and (route := request.resolver_match):
        try:
            record_refusal(actor(request), route.view_name, route.kwargs.values(), refusal)
        except Exception as error:
            # A different answer would tell a hidden thing from one that does not exist.
            log_without_data("Recording a refusal", error)
    return str(refusal)


@contextmanager
def announcing(request: HttpRequest, success: str = "") -> Iterator[None]:
    """Tell the person, on their next page, that an action was taken or why it was refused."""
    try:
        yield
    except rules.Refusal as refusal:
        messages.error(request, refused(request, refusal))
    else:
        messages.success(request, success)


def role_names(user: User, trial: Trial) -> str:
    held = rules.roles(user, trial)
    return ", ".join(role.label for role in Role if role in held)


def render_in_trial(request: HttpRequest, trial: Trial, template: str, **context: Any) -> HttpResponse:
    """`closed_page=True` puts the closed banner on the page. The template's folder picks the current link."""
    user, app = actor(request), template.partition("/")[0]
    frame = {"trial": trial, "role_names": role_names(user, trial), "prepares": rules.prepare_data.allows(user, trial)}
    return render(request, template, frame | {"app": app} | context)


def attachment(content: str | bytes, content_type: str, trial: Trial, name: str) -> HttpResponse:
    file_name = f"{slugify(trial.name)[:60] or 'trial'}-{name}"
    headers = {"Content-Disposition": f'attachment; filename="{file_name}"'}
    charset = "; charset=utf-8" if isinstance(content, str) else ""
    return HttpResponse(content, content_type=f"{content_type}{charset}", headers=headers)
