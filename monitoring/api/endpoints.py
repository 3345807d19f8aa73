"""What every route of the API shares: its token, its audit entries and the shape of its errors."""

from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, SuspiciousOperation, TooManyFilesSent
from django.http import Http404, HttpRequest, HttpResponseBase, JsonResponse
from django.http.multipartparser import MultiPartParserError
from django.views.decorators.csrf import csrf_exempt

from analyses.problems import Problem
from monitoring import disk
from monitoring.access import rules
from monitoring.access.pages import Page
from monitoring.api import actions
from monitoring.api.models import Token
from monitoring.audit.refusals import record_refusal
from monitoring.formats import NewerFormat
from monitoring.logs import log_without_data

NOT_FOUND = "There is no such thing, or this token may not see it."


class ApiError(Exception):
    """An answer other than success. Its findings must already be within the token's clearance."""

    def __init__(
        self, status: int, message: str, findings: Iterable[Problem] = (), headers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(message)
        body = {"error": message, "findings": described(findings)}
        self.response = JsonResponse(body, status=status, headers=headers)


def described(problems: Iterable[Problem]) -> list[dict[str, Any]]:
    return [
        {"severity": "error" if problem.blocks else "warning"}
        | problem.model_dump(include={"file", "place", "message", "access", "unblinds"})
        for problem in problems
    ]


def endpoint(method: str | None, *, polls: bool = False) -> Callable[[Page], Page]:
    """A view that is given the request's token, and whose actor is the token's owner. `None` takes any method."""

    def decorate(view: Page) -> Page:
        @login_not_required
        @csrf_exempt
        @wraps(view)
        def serve(request: HttpRequest, **arguments: object) -> HttpResponseBase:
            try:
                token = _authenticated(request)
                if method and request.method != method:
                    raise ApiError(405, f"This address takes only {method}.", headers={"Allow": method})
                request.user = token.owner
                actions.note_use(token, view.__name__.replace("_", " "), polls=polls)
                return _answer(view, request, token, arguments)
            except ApiError as error:
                return error.response
            except NewerFormat as error:
                return ApiError(500, str(error)).response
            except Exception as error:
                if disk.is_full(error):
                    disk.log_full(f"The API's {view.__name__}", error)
                    return ApiError(disk.STATUS, disk.FULL).response
                log_without_data(f"The API's {view.__name__}", error)
                return ApiError(500, "The server failed. Whoever runs it can find the place in its log.").response

        return serve

    return decorate


def _authenticated(request: HttpRequest) -> Token:
    token, challenge = Token.named_by(request.headers.get("Authorization", "")), {"WWW-Authenticate": "Bearer"}
    if token is None:
        message = "No token that this server knows was given. Send one in the header “Authorization: Bearer TOKEN”."
        raise ApiError(401, message, headers=challenge)
    if token.ending:
        actions.note_refusal(token)
        raise ApiError(401, f"This token {token.ending}. Make another on the trial's Tokens page.", headers=challenge)
    return token


def _answer(view: Page, request: HttpRequest, token: Token, arguments: Mapping[str, object]) -> HttpResponseBase:
    try:
        return view(request, token, **arguments)
    except TooManyFilesSent:
        raise ApiError(
            400, f"An upload takes at most {settings.DATA_UPLOAD_MAX_NUMBER_FILES} files. Zip them."
        ) from None
    except (SuspiciousOperation, MultiPartParserError):
        raise ApiError(400, "The request's body is damaged, or has too long a field.") from None
    except (Http404, PermissionDenied, rules.Refusal) as refusal:
        try:
            route = f"{view.__name__.replace('_', ' ')}, by token"
            record_refusal(token.owner, route, arguments.values() or [token.trial.pk], refusal)
        except Exception as error:
            # A different answer would tell a hidden thing from one that does not exist.
            log_without_data("Recording a refusal", error)
        if isinstance(refusal, Http404):
            raise ApiError(404, NOT_FOUND) from None
        raise ApiError(403 if isinstance(refusal, PermissionDenied) else 409, str(refusal)) from None
