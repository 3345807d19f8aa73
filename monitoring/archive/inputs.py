"""What the reports were made from: plans, extracts, the allocation and the code."""

from monitoring import storage
from monitoring.access.models import Trial, User
from monitoring.archive.package import Package
from monitoring.archive.scope import Scope
from monitoring.datasets.amendments import as_known_to
from monitoring.datasets.models import Allocation, Extract, PlanVersion
from monitoring.reports.models import CodeKey


def add_plans(package: Package, user: User, trial: Trial, scope: Scope) -> None:
    versions = (PlanVersion.with_closed if scope.closed_plans else PlanVersion.objects).filter(trial=trial)
    rows = []
    for known in as_known_to(user, trial, list(versions.order_by("closed", "number"))):
        version = known.version
        file = f"plans/{'CLOSED-' if version.closed else ''}version-{version.number}.yaml"
        package.add(file, version.text)
        rows.append(
            [
                *(version, file, version.sap_version, version.uploaded_by, version.uploaded_at),
                *(known.reason, known.sight and known.sight.label),
                *(version.approved_by, version.approved_at, version.signed_off_by, version.signed_off_at),
            ]
        )
    header = "plan file sap_version by at reason author_unblinded approved_by approved_at signed_off_by signed_off_at"
    package.add_table("plans.csv", header, rows)


def add_extracts(package: Package, trial: Trial, scope: Scope) -> None:
    extracts = Extract.objects.accepted().filter(trial=trial).order_by("number")
    rows = [(each.number, each.cutoff, each.checked_with, each.uploaded_by, each.uploaded_at) for each in extracts]
    package.add_table("extracts.csv", "extract cutoff checked_with by at", rows)
    if scope.data:
        for extract in extracts:
            _add_files(package, f"extracts/{extract.number}", extract)


def add_allocations(package: Package, trial: Trial) -> None:
    allocations = Allocation.objects.filter(trial=trial).exclude(number=None).order_by("number")
    rows = [(each.number, each.file_name, each.uploaded_by, each.uploaded_at) for each in allocations]
    package.add_table("allocations.csv", "allocation uploaded_as by at", rows)
    for allocation in allocations:
        _add_files(package, f"allocations/{allocation.number}", allocation)
    if key := CodeKey.objects.filter(trial=trial).first():
        package.add("code.json", key.text)


def _add_files(package: Package, folder: str, upload: Extract | Allocation) -> None:
    for name, key in upload.file_keys.items():
        package.add(f"{folder}/{name}", storage.read_pieces(key))
