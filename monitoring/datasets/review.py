"""An extract's findings once it is joined to the allocation, whichever of the two came first."""

from contextlib import suppress

from monitoring import storage
from monitoring.datasets.findings import Findings
from monitoring.datasets.models import Allocation, Extract, PlanVersion
from monitoring.datasets.sealed import conflicts


def check(extract: Extract, version: PlanVersion, allocation: Allocation | None) -> Findings:
    """Made when first asked for, and kept. Pass an allocation only for an independent statistician."""
    from analyses import engine

    key = extract.findings_key(version, allocation)
    if not storage.exists(key):
        plan = version.load()
        with storage.as_folder(extract.keys_with(allocation)) as folder:
            findings = Findings.model_validate(engine.check_extract(plan, folder, extract.cutoff))
        if allocation:
            findings.problems += conflicts(plan, extract, allocation)
        with suppress(FileExistsError):
            storage.write(key, findings.model_dump_json())
    return Findings.model_validate_json(storage.read(key))


def latest_extract(version: PlanVersion) -> Extract | None:
    return Extract.objects.accepted().filter(trial=version.trial).first()


def latest(version: PlanVersion) -> Findings:
    """Of the latest extract with the current allocation, under this version. For an independent statistician only."""
    extract = latest_extract(version)
    return check(extract, version, Allocation.current(version.trial)) if extract else Findings(problems=[])
