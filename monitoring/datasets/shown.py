"""What one reader is shown of an extract, on its page or through the API, and the record of that."""

from collections.abc import Set
from typing import NamedTuple

from analyses.blinding import Access, strictest
from monitoring.access.models import Trial, User
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.datasets import review
from monitoring.datasets.findings import Comparison, Findings
from monitoring.datasets.models import Allocation, Extract


class Shown(NamedTuple):
    findings: Findings
    allocation: Allocation | None
    earlier: Extract | None
    comparison: Comparison

    @property
    def all(self) -> Findings:
        return Findings(problems=[*self.findings.problems, *self.comparison.changes], tables=self.findings.tables)


def shown_with(clearance: Set[Access], extract: Extract) -> Shown:
    allocation = Allocation.current(extract.trial) if Access.SEALED in clearance else None
    findings = review.check(extract, extract.checked_with, allocation).within(clearance)
    earlier = review.previous(extract)
    comparison = review.compare(earlier, extract, strictest(clearance)) if earlier else Comparison()
    return Shown(findings, allocation, earlier, comparison)


def record_reading(reader: User, trial: Trial, findings: Findings, extract: Extract | None) -> None:
    """There is no `extract` if the checks refused it."""
    if findings.is_closed:
        sentence = "Read an extract's findings"
        record(reader, trial, Topic.VIEW, sentence, extract, closed=True, exposure=_exposure(findings))


def record_download(reader: User, findings: Findings, extract: Extract) -> None:
    """Always closed, since an open entry would tell that there were no restricted findings."""
    sentence = "Downloaded an extract's query list"
    record(reader, extract.trial, Topic.DOWNLOAD, sentence, extract, closed=True, exposure=_exposure(findings))


def _exposure(findings: Findings) -> Exposure:
    return Exposure.UNBLINDED if findings.is_sealed else Exposure.NONE
