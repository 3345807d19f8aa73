"""Released reports, as their readers get them. A draft is no part of the record."""

from analyses.report import html, tidy
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.archive.package import Package
from monitoring.archive.scope import Scope
from monitoring.reports.edition import Edition
from monitoring.reports.models import Run


def released_to(user: User, trial: Trial) -> list[Run]:
    return rules.readable(user, trial, Run.objects.released().filter(trial=trial).reverse())


def add_reports(package: Package, reports: list[Run], scope: Scope) -> None:
    rows = []
    for run in reports:
        edition, folder = Edition.of(run), _folder(run)
        package.add(f"{folder}/report.html", html.standalone(edition.results()))
        package.add(f"{folder}/results.csv", tidy.results_csv(run.results()))
        allocation = run.allocation.number if scope.data and run.allocation else None
        rows.append(
            [
                *(run.pk, folder, run.view, edition.setting.meeting_name),
                *(run.plan_version, run.extract.number, allocation, run.extract.cutoff),
                *(run.released_by, run.released_at, run.corrects_id, run.correction_reason),
            ]
        )
    header = "report folder view meeting plan extract allocation cutoff released_by released_at corrects reason"
    package.add_table("reports.csv", header, rows)


def _folder(run: Run) -> str:
    marks = [run.session.upper(), "coded" * (run.view == "coded"), "superseded" * bool(run.superseded_by)]
    return f"reports/{run.extract.cutoff}-{'-'.join(filter(None, marks))}-{run.pk.hex[:8]}"
