"""The page that says what an archive would hold, and gives it."""

import tempfile
from contextlib import ExitStack
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.pages import actor, page, refused, render_in_trial
from monitoring.archive.actions import take_archive
from monitoring.archive.scope import Scope
from monitoring.encryption import EncryptionError
from monitoring.logs import log_without_data
from monitoring.reports.unchanging import Altered

_DAMAGED = "Something stored for this trial is missing or has been altered. Tell whoever runs the server."


@page("GET", "POST")
def archive(request: HttpRequest, trial_id: UUID) -> HttpResponseBase:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    if request.method == "POST":
        try:
            return _download(user, trial)
        except rules.Refusal as refusal:
            messages.error(request, refused(request, refusal))
        except (Altered, EncryptionError, FileNotFoundError) as error:
            log_without_data("Making an archive", error)
            messages.error(request, refused(request, rules.Refusal(_DAMAGED)))
    scope = Scope.of(user, trial)
    return render_in_trial(request, trial, "archive/archive.html", scope=scope, closed_page=scope.closed_sessions)


def _download(user: User, trial: Trial) -> FileResponse:
    """Made whole before any of it is sent, in a file that has no name and so ends with the response."""
    with ExitStack() as on_failure:
        file = on_failure.enter_context(tempfile.TemporaryFile())
        name = take_archive(user, trial, file)
        on_failure.pop_all()
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=name, content_type="application/zip")
