"""Takes a simulated, coded trial from its first plan to final unblinding, on the server that the environment names."""

import tempfile
from pathlib import Path

import django


def tell(folder):
    import pandas as pd
    from django.core.files.base import ContentFile

    from analyses.blinding import View
    from monitoring.access.roles import Role
    from monitoring.blind import coding, ending
    from monitoring.datasets import allocating, plan_actions
    from monitoring.meetings import closed_session
    from monitoring.meetings.models import Meeting
    from monitoring.reports import actions as reports
    from monitoring.reports.models import Run
    from tests.monitoring.api.scripts import token_of
    from trialstats import demonstration, examples

    people = demonstration.people()
    independent, chair, member = (people[role] for role in Role if role.is_closed)
    demonstration.load(examples.named("dressing"), people, folder, View.CODED)
    meeting, coded = Meeting.objects.get(), Run.objects.get(view=View.CODED)
    trial, extract, first = meeting.trial, coded.extract, coded.plan_version

    def ran(version, view):
        run = reports.start_run(independent, version, extract, view)
        while Run.objects.under_way().exists():
            demonstration.work()
        run.refresh_from_db()
        return run

    closed_session.write_minutes(
        chair, meeting, "Simulated minutes: “no concerns”.\nNext meeting in 6 months ± 2 weeks."
    )
    asked = closed_session.request_analysis(member, meeting, "A simulated request.")
    closed_session.answer_request(independent, asked, "A simulated answer.", coded)
    coding.decide_on_code(chair, coding.ask_for_code(member, trial, "A simulated reason."), grant=True)
    token_of(independent, trial)

    text = first.text.replace('sap_version: "1.0"', 'sap_version: "1.1"').encode()
    amended = plan_actions.add_plan(people[Role.TRIAL_STATISTICIAN], trial, "plan.yaml", text, "A simulated amendment.")
    correction = ran(amended, View.OPEN)
    reports.write_commentary(independent, correction, {"baseline": "Simulated commentary."}, confirmed=True)
    reports.release(independent, correction, Run.objects.released().get(view=View.OPEN), "A simulated correction.")

    arms = pd.read_csv(folder / "participants.csv", dtype=str)[["id", "arm"]].to_csv(index=False).encode()
    allocating.accept_allocation(
        independent, allocating.upload_allocation(independent, amended, ContentFile(arms, "arms.csv"))
    )
    ending.lock_data(independent, amended, extract)
    proposal = ending.propose_unblinding(independent, ran(amended, View.UNBLINDED))
    ending.agree_to_unblinding(people[Role.TSC_MEMBER], proposal)


if __name__ == "__main__":
    django.setup()
    django.core.management.call_command("migrate", verbosity=0)
    with tempfile.TemporaryDirectory() as scratch:
        tell(Path(scratch))
