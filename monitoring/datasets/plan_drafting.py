"""Drafting a plan from an export that is not kept."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.core.files import File
from django.db import transaction
from django.urls import reverse

from analyses import limits
from analyses.blinding import Access
from analyses.problems import Fault, Problem
from monitoring import mail, scratch
from monitoring.access import rules
from monitoring.access.models import Membership, Trial, User
from monitoring.access.roles import Role
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.datasets import checking
from monitoring.datasets.extract_actions import TOO_LARGE
from monitoring.datasets.file_names import name_problems
from monitoring.datasets.findings import Findings
from monitoring.datasets.models import PlanVersion, SealedUpload, is_allocation

FILE_NAME = "plan.yaml"


def draft(actor: User, trial: Trial, files: "Sequence[File[Any]]", arm: str) -> str:
    """A blinded person's draft holds no value from the data. Raises `Fault`."""
    from analyses import engine

    rules.prepare_data.require(actor, trial)
    clearance = rules.clearance(actor, trial)
    blinded = Access.SEALED not in clearance
    names = [file.name or "" for file in files]
    if problems := list(name_problems(names, engine.FILE_ENDINGS)):
        raise Fault(problems)
    if sum(file.size or 0 for file in files) > limits.EXTRACT_BYTES:
        raise Fault([Problem(file=checking.WHOLE, message=TOO_LARGE)])
    holds_sealed = any(map(is_allocation, names))
    try:
        with scratch.folder() as folder:
            for name, file in zip(names, files, strict=True):
                with (folder / name).open("xb") as target:
                    target.writelines(file.chunks())
            text = checking.draft_plan(folder, arm or None, blinded)
            holds_sealed = holds_sealed or _holds_sealed(text, folder, arm)
    except Fault as fault:
        raise Fault(Findings(problems=fault.problems).within(clearance).problems) from None
    finally:
        _record(actor, trial, blinded, holds_sealed)
    return text


def _holds_sealed(text: str, folder: Path, arm: str) -> bool:
    """A draft that still needs its arms filled in may not load. Naming their column then has to tell."""
    from analyses import engine

    try:
        engine.load_plan(text, FILE_NAME)
    except Fault:
        return bool(arm)
    found = checking.holds_sealed_data(PlanVersion(text=text, file_name=FILE_NAME), folder)
    return bool(arm) if found is None else found


@transaction.atomic
def _record(actor: User, trial: Trial, blinded: bool, holds_sealed: bool) -> None:
    """As with an extract, whoever supplies sealed data has had them in hand."""
    trial.lock()
    record(actor, trial, Topic.PLAN, "Supplied an export to draft a plan from", closed=not blinded)
    if not holds_sealed:
        return
    sentence = "Supplied the allocation or other sealed data to draft a plan from"
    record(actor, trial, Topic.UPLOAD, sentence, exposure=Exposure.UNBLINDED)
    if blinded and not trial.unblinded_at:
        SealedUpload.objects.create(trial=trial, uploaded_by=actor)
        independent = Membership.objects.active().filter(trial=trial, role=Role.INDEPENDENT_STATISTICIAN)
        mail.notify([held.user for held in independent], trial, reverse("allocations", args=[trial.pk]))
