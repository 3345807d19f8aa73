"""What people do to runs. Each action asks the rules and runs in one transaction."""

from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone

from analyses.blinding import View
from monitoring.access import rules
from monitoring.access.models import Membership, MembershipQuerySet, User
from monitoring.access.rules import Refusal
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.datasets.models import Allocation, Extract, PlanVersion
from monitoring.datasets.reopening import require_nothing_reopened
from monitoring.mail import notify
from monitoring.reports import endings, tasks
from monitoring.reports.models import CodeKey, Commentary, Run, Step
from monitoring.reports.presenting import WHOLE_REPORT
from monitoring.reports.setting import current_setting


@transaction.atomic
def start_run(actor: User, version: PlanVersion, extract: Extract, view: View) -> Run:
    """Pressing Run twice gives one run: an identical one that is still under way is returned."""
    trial = version.trial
    trial.lock()
    rules.start_run.require(actor, trial, view)
    rules.see_plan_version.require(actor, version)
    if version.closed and not view.is_closed:
        raise Refusal("A closed plan version makes closed reports only.")
    if extract.trial != trial or not extract.is_accepted:
        raise rules.Hidden
    require_nothing_reopened(version, extract, view)
    allocation = Allocation.current(trial) if view.is_closed else None
    inputs = {"plan_version": version, "extract": extract, "allocation": allocation, "view": view}
    if run := Run.objects.under_way().filter(**inputs).first():
        return run
    if view == View.CODED:
        _draw_code_once(actor, version)
    run = Run.objects.create(trial=trial, started_by=actor, **inputs)
    record(actor, trial, Topic.RUN, f"Started a run in the {view} view", run, closed=view.is_closed)
    Step.objects.create(run=run)
    tasks.call_a_worker()
    return run


@transaction.atomic
def cancel_run(actor: User, run: Run) -> None:
    """Cancelling a second time changes nothing."""
    _catch_up(run)
    rules.control_run.require(actor, run)
    if run.is_under_way and endings.cancel(run):
        record(actor, run.trial, Topic.RUN, f"Cancelled a run in the {run.view} view", run, closed=run.is_closed)
    run.refresh_from_db()
    if not run.is_cancelled:
        raise Refusal(f"This run has already {run.status}, so it cannot be cancelled.")


@transaction.atomic
def retry_run(actor: User, run: Run) -> Run:
    """A new run of the same plan version, extract and view, so that no ending is ever undone."""
    _catch_up(run)
    rules.control_run.require(actor, run)
    if run.is_under_way or run.is_finished:
        raise Refusal("Only a run that failed or was cancelled can be retried.")
    return start_run(actor, run.plan_version, run.extract, View(run.view))


@transaction.atomic
def write_commentary(actor: User, run: Run, texts: Mapping[str, str], *, confirmed: bool = False) -> None:
    """Sets the actor's own commentary, by output id or `WHOLE_REPORT`. Empty text removes it."""
    _catch_up(run)
    rules.comment_on_report.require(actor, run)
    if not run.is_finished or not set(texts) <= {WHOLE_REPORT, *(output.id for output in run.results().outputs)}:
        raise Refusal("Commentary must be on a finished report, or on one of its outputs.")
    own = run.commentary.filter(author=actor)
    written = dict(own.values_list("output", "text"))
    changed = {output: text.strip() for output, text in texts.items() if text.strip() != written.get(output, "")}
    if not changed:
        return
    could_leak = any(changed.values()) and not run.is_closed and rules.could_leak(actor, run.trial)
    if could_leak and not confirmed:
        raise Refusal("Blinded people will read this. Confirm below that it tells nothing of results by arm.")
    own.filter(output__in=changed).delete()
    for output, text in changed.items():
        if text:
            Commentary.objects.create(run=run, output=output, author=actor, signed=actor.name, text=text)
    promise = ", confirming that it tells nothing of results by arm" if could_leak else ""
    record(actor, run.trial, Topic.RUN, f"Changed their commentary on a draft{promise}", run, closed=run.is_closed)


@transaction.atomic
def release(actor: User, run: Run, corrects: Run | None = None, reason: str = "") -> None:
    """Releasing a second time changes nothing."""
    _catch_up(run)
    rules.author_report.require(actor, run)
    if run.is_released:
        return
    rules.release_report.require(actor, run)
    if not run.is_finished:
        raise Refusal("Only a finished report can be released.")
    if (corrects is None) == bool(reason.strip()):
        raise Refusal("A correction needs both the report that it corrects and a reason.")
    if corrects and corrects not in correctable(run):
        raise Refusal("A report corrects only a released one for the same readers that has not been corrected already.")
    run.corrects, run.correction_reason = corrects, reason.strip()
    run.is_final = bool(corrects and corrects.is_final)
    publish(actor, run)


def publish(actor: User, run: Run) -> None:
    """The last step of a release. The caller holds the trial's lock and has asked the rules."""
    run.results()  # An altered draft must not be given a fresh digest.
    run.setting = current_setting(run)._asdict()
    run.released_by, run.released_at = actor, timezone.now()
    run.digest = run.digest_with(run.remarks())
    run.save()
    sentence = f"Released {'a correction to ' if run.corrects_id else ''}the {str(run).lower()}"
    record(actor, run.trial, Topic.RELEASE, sentence, run, closed=not rules.is_for_everyone(run))
    notify([held.user for held in readers(run).exclude(user=actor)], run.trial, run.get_absolute_url())


def correctable(run: Run) -> list[Run]:
    """The released reports that this draft could supersede.

    The final report stays one of the locked extract, and of a plan that the whole team may know of.
    """
    standing = Run.objects.released().filter(trial=run.trial, correction=None).select_related("extract")
    return [
        earlier
        for earlier in standing
        if earlier.is_closed == run.is_closed
        and not (earlier.is_final and run.plan_version.closed)
        and (not earlier.is_final or (earlier.view, earlier.extract) == (run.view, run.extract))
    ]


def readers(run: Run) -> MembershipQuerySet:
    """Who may read it once it is released."""
    roles = rules.audience(View(run.view), released=True, final=run.is_final)
    return Membership.objects.active().filter(trial=run.trial, role__in=roles).select_related("user")


def _catch_up(run: Run) -> None:
    """Every change that a person makes to a run is made under its trial's lock."""
    run.trial.lock()
    run.refresh_from_db()


def _draw_code_once(actor: User, version: PlanVersion) -> None:
    from analyses import engine

    if not CodeKey.objects.filter(trial=version.trial).exists():
        CodeKey.objects.create(trial=version.trial, text=engine.draw_code(version.load()).model_dump_json())
        record(actor, version.trial, Topic.RUN, "Had the key to the code drawn, without seeing it", closed=True)
