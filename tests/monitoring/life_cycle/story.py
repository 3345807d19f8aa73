"""A coded trial's life, a stage at a time, all through the pages."""

from unittest.mock import patch

from django.urls import reverse

from monitoring.blind.models import CodeRequest, Unblinding
from monitoring.meetings.models import AnalysisRequest
from tests.monitoring.example import file
from tests.monitoring.life_cycle import marked
from tests.monitoring.life_cycle.marked import markers_in
from tests.monitoring.reports.steps import execute

CUTOFF = "2024-03-31"


class Story:
    def __init__(self, trial, people, messages):
        self.trial, self.people, self.messages = trial.pk, people, messages
        self.blinded, self.independent = people["trial_statistician"], people["independent_statistician"]
        self.coordinator, self.chair, self.member = people["coordinator"], people["dmc_chair"], people["dmc_member"]

    def a_blinded_upload_with_a_bad_sealed_value(self):
        self.coordinator.do("set-dmc-view", self.trial, view="coded")
        self.plan = self._plan(marked.PLAN)
        self.blinded.do("sign-off-plan", self.plan)
        refused = self.blinded.send("upload-extract", self.trial, **_files(marked.extract(score="MarkClosedScore")))
        assert "MarkClosedScore" in refused.text
        self.extract = self._extract(self.blinded, marked.extract(dose="MarkSealedDose"))
        assert markers_in(self._read(self.blinded, self._run(self.blinded, "dummy"))) == {"open", "closed", "arm"}

    def the_allocation_and_a_run_that_fails_on_that_value(self):
        faulty = file(marked.allocation(first_arm="MarkStray"), "list.csv")
        assert "MarkStray" in self.independent.send("allocations", self.trial, allocation=faulty).text
        upload = self.independent.do("allocations", self.trial, allocation=file(marked.allocation(), "MarkKit.csv"))
        self.independent.do("accept-allocation", upload)
        assert "MarkSealedDose" in self._read(self.independent, self._run(self.independent, "unblinded"))

    def sql_errors_that_quote_the_data(self):
        self.extract, sound = self._extract(self.independent, marked.extract()), self.plan
        self.plan = self._plan(marked.plan_whose_sql_fails_on("kit"))
        assert "MarkKit" in self._read(self.independent, self._run(self.independent, "unblinded"))
        self._run(self.blinded, "dummy")
        self.plan = self._plan(marked.plan_whose_sql_fails_on("event"))
        assert "MarkClosed" in self._read(self.blinded, self._run(self.blinded, "dummy"))
        self.blinded.do("release", self._run(self.blinded, "open"))
        self.plan = sound

    def crashes_that_quote_the_data_and_a_plan_that_reopens_them(self):
        with patch("analyses.engine.cut", _crash_quoting_files):
            self._run(self.blinded, "open"), self._run(self.blinded, "dummy"), self._run(self.independent, "coded")
        reopening = self._plan(marked.REOPENING_PLAN)
        for view in ("open", "dummy"):
            answer = self.blinded.send("start-run", self.trial, plan=reopening, extract=self.extract, view=view)
            assert "must approve it" in answer.text

    def the_open_session(self):
        self.meeting = self.coordinator.do("schedule-meeting", self.trial, date="2024-04-30", cutoff=CUTOFF)
        self.blinded.do("meeting-basis", self.meeting, plan=self.plan, extract=self.extract)
        self.blinded.do("release", self._worked(self.blinded.do("run-meeting-report", self.meeting, session="open")))

    def the_closed_session(self):
        self.coded = self._worked(self.independent.do("run-meeting-report", self.meeting, session="closed"))
        self.independent.do("commentary", self.coded, whole="MarkSession commentary")
        self.independent.do("release", self.coded)
        self.member.do("request-analysis", self.meeting, text="MarkSession request")
        asked = AnalysisRequest.objects.get().pk
        self.independent.do("answer-request", asked, text="MarkSession answer", report=self._further_analysis())
        self.chair.do("write-minutes", self.meeting, text="MarkSession minutes")
        self.independent.do("release", self._run(self.independent, "coded"), corrects=self.coded, reason="MarkSession")
        self.unblinded = self._run(self.independent, "unblinded")
        with patch("analyses.report.html.body", _crash_quoting_results):
            assert self.independent.get(reverse("report", args=[self.unblinded])).status_code == 500
        assert "has not revealed the code" in self.independent.send("release", self.unblinded).text
        self.member.do("code-requests", self.trial, reason="MarkCode reason")

    def the_code_is_revealed(self):
        self.chair.do("decide-on-code", CodeRequest.objects.get().pk, decision="reveal")
        self.independent.do("release", self.unblinded)

    def a_recommendation_data_lock_and_a_proposal(self):
        self.chair.do("recommend", self.meeting, decision="continue", nothing_closed="on")
        self.blinded.do("lock-data", self.trial, plan=self.plan, extract=self.extract)
        self.final = self._run(self.independent, "unblinded")
        self.independent.do("propose-unblinding", self.trial, report=self.final)

    def final_unblinding(self):
        self.people["tsc_member"].do("agree-to-unblinding", Unblinding.objects.get().pk, understood="on")

    def _further_analysis(self):
        """In a closed plan version, which is then edited."""
        upload = {"plan": file(marked.CLOSED_PLAN, "MarkSession.yaml"), "reason": "MarkSession", "save": "closed"}
        first = self.independent.do("upload-plan", self.trial, **upload)
        edit = {"text": f"{marked.CLOSED_PLAN}# MarkSession", "latest_shared": 0, "latest_closed": 1}
        assert "with extract 2" in self.independent.send("edit-plan", first, with_data="on", **edit).text
        second = self.independent.do("edit-plan", first, reason="MarkSession", save="closed", **edit)
        self.independent.do("sign-off-plan", second)
        start = {"plan": second, "extract": self.extract}
        assert "closed reports only" in self.independent.send("start-run", self.trial, view="open", **start).text
        run = self._worked(self.independent.do("start-run", self.trial, view="coded", **start))
        self.independent.do("release", run)
        assert "MarkSession table" in self._read(self.member, run)
        return run

    def _plan(self, text):
        return self.blinded.do("upload-plan", self.trial, plan=file(text, "plan.yaml"), reason="A further output")

    def _extract(self, person, text):
        extract = person.do("upload-extract", self.trial, **_files(text))
        person.do("accept-extract", extract)
        return extract

    def _run(self, person, view):
        return self._worked(person.do("start-run", self.trial, plan=self.plan, extract=self.extract, view=view))

    def _worked(self, run):
        execute(run)
        return run

    def _read(self, person, run):
        return person.get(reverse("report", args=[run])).text


def _files(text):
    return {"data_files": [file(text)], "cutoff": CUTOFF}


def _crash_quoting_files(plan, folder, *_, **__):
    raise ValueError([path.read_text() for path in folder.iterdir()])


def _crash_quoting_results(results, downloads):
    raise ValueError(results.model_dump_json())
