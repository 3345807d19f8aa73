"""Writing a plan in the browser. Every answer but a successful save gives back all that was typed."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.blinding import Access
from analyses.problems import Fault
from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, page, refused, render_in_trial, submitted
from monitoring.datasets import plan_actions, plan_checking, plan_drafting
from monitoring.datasets.amendments import Passage, difference
from monitoring.datasets.findings import Findings
from monitoring.datasets.models import Extract, PlanVersion
from monitoring.datasets.plan_checking import Verdict
from monitoring.datasets.plan_drafting import FILE_NAME
from monitoring.datasets.plan_forms import DraftForm, EditorForm
from monitoring.datasets.views.plans import announce_saved
from monitoring.datasets.views.versions import read_version
from monitoring.logs import log_without_data

SPARE_LINES, SPARE_COLUMNS = 20, 4
"""Room to type in, for a browser without JavaScript."""
OUTLINE = """\
format: 1
trial:
  title: Untitled trial
tables:
  participants:            # the file participants.csv, with one row for each person
    id: id
    columns:
      arm: {type: category, levels: [Control, Treatment]}
      age: {type: number, label: Age (years)}
      outcome: {type: boolean, access: closed}
design:
  factors:
    treatment: {allocated: arm}
sections:
  - title: Participants
    open: true             # the TMG sees this section, pooled
    outputs:
      - {id: baseline, kind: summary, variables: [age]}
  - title: Outcomes
    outputs:
      - {id: outcomes, kind: summary, variables: [outcome]}
"""


@page("GET", "POST")
def write_plan(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    trial = get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(actor(request), trial)
    return _Editor(request, trial, OUTLINE).answer()


@page("GET", "POST")
def edit_plan(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    version = read_version(request, plan_id)
    return _Editor(request, version.trial, version.text, version).answer()


@page("GET", "POST")
def draft_plan(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    form, problems = DraftForm(submitted(request), request.FILES or None), []
    unblinded = Access.SEALED in rules.clearance(user, trial)
    if form.is_valid():
        try:
            text = plan_drafting.draft(user, trial, form.cleaned_data["data_files"], form.cleaned_data["arm"])
        except Fault as fault:
            problems = fault.problems
        else:
            editor = _Editor(request, trial, text, is_draft=True)
            editor.verdict = plan_checking.check(user, trial, text, FILE_NAME)
            return editor.render(closed_page=unblinded)
    return render_in_trial(
        request,
        trial,
        "datasets/draft_plan.html",
        form=form,
        problems=problems,
        unblinded=unblinded,
        closed_page=Findings(problems=problems).is_closed,
    )


class _Editor:
    def __init__(
        self, request: HttpRequest, trial: Trial, text: str, base: PlanVersion | None = None, *, is_draft: bool = False
    ) -> None:
        self.request, self.user, self.trial = request, actor(request), trial
        self.base, self.is_draft = base, is_draft
        self.file_name = base.file_name if base else FILE_NAME
        self.from_closed = base is not None and base.closed
        self.shared = trial.plan_versions.first()
        self.may_close = self.shared is not None and rules.see_closed_plans.allows(self.user, trial)
        self.extract = Extract.objects.accepted().filter(trial=trial).first()
        self.latest_closed = PlanVersion.series(trial, closed=True).first() if self.may_close else None
        initial = {
            "text": text,
            "with_data": True,
            "latest_shared": self.shared.number if self.shared else 0,
            "latest_closed": self.latest_closed.number if self.latest_closed else 0,
        }
        self.saves = "save" in request.POST
        self.form = EditorForm(
            None if is_draft else submitted(request), initial=initial, needs_reason=self.saves and bool(self.shared)
        )
        self.verdict: Verdict | None = None
        self.overtaken_by: PlanVersion | None = None

    def answer(self) -> HttpResponse:
        try:
            if self.form.is_valid() and self.saves and (version := self._save()):
                return redirect(version)
            if self.form.is_bound and not self.verdict and "text" not in self.form.errors:
                extract = self.extract if self.form.cleaned_data["with_data"] and not self.saves else None
                self.verdict = plan_checking.check(self.user, self.trial, self.form.typed, self.file_name, extract)
        except (rules.Hidden, rules.Forbidden):
            raise
        except Exception as error:
            log_without_data("The plan editor", error)
            self.form.add_error(None, "A fault in trialstats stopped this. Your text is below, and is not saved.")
        return self.render()

    def _save(self) -> PlanVersion | None:
        """What began as a closed version can only be saved as one."""
        given, closed = self.form.cleaned_data, self.from_closed or self.request.POST["save"] == "closed"
        known, latest = ("latest_closed", self.latest_closed) if closed else ("latest_shared", self.shared)
        try:
            version = plan_actions.add_plan(
                self.user,
                self.trial,
                self.file_name,
                self.form.typed.encode(),
                given["reason"],
                closed=closed,
                supersedes=given[known] or 0,
            )
        except Fault as fault:
            self.verdict = Verdict(fault.problems)
        except plan_actions.Overtaken as overtaken:
            self.overtaken_by = overtaken.latest
            self.form.catch_up(known, overtaken.latest.number)
        except rules.Refusal as refusal:
            self.form.add_error(None, refused(self.request, refusal))
        else:
            announce_saved(self.request, version, is_new=version != latest)
            return version
        return None

    def render(self, *, closed_page: bool = False) -> HttpResponse:
        text, problems = self.form.typed, self.verdict.problems if self.verdict else []
        in_plan = (problem for problem in problems if problem.file == self.file_name)
        marks = {problem.line: problem for problem in sorted(in_plan, key=lambda each: each.blocks)}
        rows = text.count("\n") + 1 + SPARE_LINES
        shows_closed = self.from_closed or bool(self.overtaken_by and self.overtaken_by.closed)
        return render_in_trial(
            self.request,
            self.trial,
            "datasets/editor.html",
            editor=self,
            form=self.form,
            verdict=self.verdict,
            latest=self.latest_closed if self.from_closed else self.shared,
            text=text,
            columns=max(map(len, text.split("\n"))) + SPARE_COLUMNS,
            lines=[(number, marks.get(number)) for number in range(1, rows + 1)],
            passages=self._passages(),
            could_leak=rules.could_leak(self.user, self.trial),
            closed_page=closed_page or shows_closed or bool(self.verdict and self.verdict.is_closed),
        )

    def _passages(self) -> list[Passage]:
        """What saving would do to the version that was saved meanwhile."""
        return difference(self.overtaken_by.text, self.form.typed) if self.overtaken_by else []
