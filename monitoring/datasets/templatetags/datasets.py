"""What a statistician must know of the data before running a report. It is shown on an open page, so names nothing."""

from django import template

from monitoring.access import rules
from monitoring.access.pages import actor
from monitoring.datasets import review
from monitoring.datasets.models import Allocation, SealedUpload

register = template.Library()


@register.inclusion_tag("datasets/notices.html", takes_context=True)
def data_notices(context: template.Context) -> dict[str, object]:
    user, trial = actor(context["request"]), context["trial"]
    version = trial.plan_versions.first()
    shown = {"trial": trial, "version": version}
    if version is None or not rules.handle_allocation.allows(user, trial):
        return shown
    findings = review.latest(version)
    return shown | {
        "independent": True,
        "allocation": Allocation.current(trial),
        "predicted": bool(findings.predictors),
        "unusable": review.latest_extract(version) if findings.blocking else None,
        "sealed_upload": SealedUpload.objects.filter(trial=trial).first(),
    }
