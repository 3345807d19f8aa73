"""What is known of a stored extract: its findings, alone or with the allocation, and how it differs from the last."""

from contextlib import suppress

from analyses.blinding import Access, View
from monitoring import disk, formats, storage
from monitoring.access.rules import Refusal
from monitoring.datasets import checking, reopening
from monitoring.datasets.findings import Checked, Comparison, Findings
from monitoring.datasets.models import Allocation, Extract, PlanVersion
from monitoring.datasets.sealed import conflicts


def check(extract: Extract, version: PlanVersion, allocation: Allocation | None) -> Findings:
    """Made when first asked for, and kept. Pass an allocation only for an independent statistician."""
    key = extract.findings_key(version, allocation)
    if not storage.exists(key):
        with extract.as_folder(allocation) as folder:
            checked = checking.check_extract(version, folder, extract.cutoff)
        keep(key, checked.adding(list(conflicts(version, extract, allocation)) if allocation else []))
    return formats.read(Findings, storage.read(key))


def with_queries(extract: Extract, allocation: Allocation | None) -> Checked:
    findings = check(extract, extract.checked_with, allocation)
    return Checked(findings, storage.read(_queries_key(extract.findings_key(extract.checked_with, allocation))))


def keep(key: str, checked: Checked) -> None:
    """Findings come last, so that whoever finds them finds their queries. Another request may be storing the same."""
    for place, text in ((_queries_key(key), checked.queries), (key, checked.findings.model_dump_json())):
        with suppress(FileExistsError):
            storage.write(place, text)


def latest_extract(version: PlanVersion) -> Extract | None:
    return Extract.objects.accepted().filter(trial=version.trial).first()


def latest(version: PlanVersion) -> Findings:
    """Of the latest extract with the current allocation, under this version. For an independent statistician only."""
    extract = latest_extract(version)
    return check(extract, version, Allocation.current(version.trial)) if extract else Findings(problems=[])


def previous(extract: Extract) -> Extract | None:
    """The last that was accepted before it, or would be."""
    accepted = Extract.objects.accepted().filter(trial=extract.trial)
    return (accepted.filter(number__lt=extract.number) if extract.number else accepted).first()


def compare(earlier: Extract, later: Extract, ceiling: Access) -> Comparison:
    """Of their own files, by the later one's plan. Made when first asked for, and kept."""
    version = later.checked_with
    if ceiling is not Access.SEALED:
        # Or else a plan that opens up the arm, and an extract of made-up arms, would list the true ones as changes.
        try:
            reopening.require_nothing_reopened(version, earlier, View.DUMMY)
        except Refusal:
            hindrance = f"{version} restricts some of its columns less than they were when stored."
            needs_approval = version.number > earlier.checked_with.number
            return Comparison(hindrance=hindrance + " An independent statistician must approve it." * needs_approval)
    key = f"{later.prefix}/changes-{earlier.pk}-{ceiling}.json"
    if not storage.exists(key):
        try:
            with earlier.as_folder(None) as before, later.as_folder(None) as after:
                comparison = checking.compare(version, before, after, later.cutoff, ceiling)
            with suppress(FileExistsError):
                storage.write(key, comparison.model_dump_json())
        except Exception as error:
            if not disk.is_full(error):
                raise
            # The extract has been kept, so its upload must not seem to have failed.
            disk.log_full("A comparison of extracts", error)
            return Comparison(hindrance=disk.FULL)
    return formats.read(Comparison, storage.read(key))


def _queries_key(findings_key: str) -> str:
    return f"{findings_key.removesuffix('.json')}.csv"
