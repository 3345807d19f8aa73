"""Checking a plan that has not been saved. Nothing of it is stored."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from analyses.blinding import Access, strictest
from analyses.problems import Problem
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.datasets import checking, reopening
from monitoring.datasets.findings import Findings
from monitoring.datasets.models import Allocation, Extract, PlanVersion

if TYPE_CHECKING:
    from analyses.plan.readership import Readership


@dataclass
class Verdict:
    problems: list[Problem]
    readership: "list[Readership]" = field(default_factory=list)
    extract: Extract | None = None
    """The one that it was checked against."""
    barred: Extract | None = None
    """The one that it may not be checked against."""

    @property
    def errors(self) -> int:
        return sum(problem.blocks for problem in self.problems)

    @property
    def warnings(self) -> int:
        return len(self.problems) - self.errors

    @property
    def is_closed(self) -> bool:
        return Findings(problems=self.problems).is_closed


def check(actor: User, trial: Trial, text: str, file_name: str, extract: Extract | None = None) -> Verdict:
    """Findings quote the data, so a blinded person's plan reads only what it could read in a dummy run."""
    from analyses import engine

    rules.prepare_data.require(actor, trial)
    verdict = Verdict(engine.check_plan(text, file_name))
    if verdict.errors:
        return verdict
    verdict.readership = engine.readership(engine.load_plan(text, file_name))
    if extract is None:
        return verdict
    clearance = rules.clearance(actor, trial)
    unblinded = Access.SEALED in clearance
    unsaved = PlanVersion(trial=trial, number=trial.plan_versions.count() + 1, file_name=file_name, text=text)
    if not unblinded and reopening.reopens(unsaved, extract):
        verdict.barred = extract
        return verdict
    with extract.as_folder(Allocation.current(trial) if unblinded else None) as folder:
        checked = checking.check_extract(unsaved, folder, extract.cutoff, strictest(clearance))
    findings = checked.findings.within(clearance)
    exposure = Exposure.UNBLINDED if findings.is_sealed else Exposure.NONE
    sentence = f"Checked an unsaved plan against extract {extract.number}"
    record(actor, trial, Topic.PLAN, sentence, extract, closed=True, exposure=exposure)
    verdict.problems += findings.problems
    verdict.extract = extract
    return verdict
