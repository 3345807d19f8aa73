"""How every page comes by a plan version."""

from uuid import UUID

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from monitoring.access import rules
from monitoring.access.pages import actor
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.datasets.models import PlanVersion


def visible_version(request: HttpRequest, plan_id: UUID) -> PlanVersion:
    version = get_object_or_404(PlanVersion.with_closed, pk=plan_id)
    rules.see_plan_version.require(actor(request), version)
    return version


def read_version(request: HttpRequest, plan_id: UUID) -> PlanVersion:
    """For a page that shows its text."""
    version = visible_version(request, plan_id)
    if version.closed:
        record(actor(request), version.trial, Topic.VIEW, f"Read {str(version).lower()}", version, closed=True)
    return version
