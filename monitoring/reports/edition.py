"""A report as its readers get it: the stored results, with everything that the server sets beside them."""

import json
from dataclasses import dataclass
from datetime import date
from hashlib import sha256
from typing import Self

from django.utils import timezone

from analyses.display.dates import long_date
from analyses.results import Results
from monitoring import storage
from monitoring.reports.models import Run, Setting
from monitoring.reports.presenting import Remark, with_commentary
from monitoring.reports.setting import setting_of


@dataclass(frozen=True)
class Edition:
    """Commentary, release and supersession each make a new one. It is the same for every reader.

    Only `results` reads the stored results, so finding what was made from an edition before is cheap.
    """

    run: Run
    remarks: list[Remark]
    notices: list[str]
    setting: Setting
    day: date
    """When the cut-off has the age that the report states: the day of release, or today for a draft."""

    @classmethod
    def of(cls, run: Run) -> Self:
        """Raises `Altered` if anything that was released with the results has changed."""
        remarks = run.remarks()
        run.check_digest(remarks)
        return cls(run, remarks, _notices(run), setting_of(run), timezone.localdate(run.released_at))

    @property
    def name(self) -> str:
        parts = [self.run.digest, self.remarks, self.notices, self.setting, self.day]
        return sha256(json.dumps(parts, default=str).encode()).hexdigest()[:32]

    def key(self, file: str) -> str:
        return f"runs/{self.run.pk}/editions/{self.name}/{file}"

    def keep(self, file: str, content: bytes) -> None:
        """Stores something made from this edition, and removes what was made from others."""
        storage.write_once(self.key(file), content)
        storage.delete_beside(self.key(""))

    def results(self) -> Results:
        """What the page and every download show."""
        from analyses import overview

        earlier = Run.objects.filter(pk__in=self.setting.earlier).order_by("extract__cutoff")
        results = overview.since(self.run.results(), [report.results() for report in earlier])
        results = with_commentary(overview.aged(results, self.day), self.remarks)
        warnings, final = self.notices + results.warnings, self.run.session == "final"
        return results.model_copy(update={"warnings": warnings, "final": final, "provenance": self._provenance()})

    def _provenance(self) -> dict[str, str]:
        """The allocation's number is left out: how often it was replaced is for the independent statisticians."""
        run = self.run
        facts = {
            "Status": f"Released on {long_date(self.day)}" if run.is_released else "Draft",
            "Meeting": self.setting.meeting_name,
            "Plan version": f"{'Closed version ' if run.plan_version.closed else ''}{run.plan_version.number}",
            "Extract": str(run.extract.number),
            "Report ID": str(run.pk),
        }
        return {name: fact for name, fact in facts.items() if fact}


def _notices(run: Run) -> list[str]:
    notices = [f"This report corrects an earlier one. {run.correction_reason}"] if run.corrects_id else []
    if (later := run.superseded_by) and later.released_at:
        day = long_date(timezone.localdate(later.released_at))
        notices.insert(0, f"This report was superseded by a correction on {day}. {later.correction_reason}")
    return notices
