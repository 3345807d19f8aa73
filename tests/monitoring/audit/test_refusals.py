from uuid import uuid4

from django.urls import reverse

from monitoring.access import pages
from monitoring.access.models import Membership
from monitoring.audit.models import Entry
from monitoring.audit.refusals import MOST_FROM_OUTSIDER
from monitoring.audit.topics import Topic


def refusals():
    return Entry.objects.filter(topic=Topic.REFUSAL).order_by("at")


def test_a_forbidden_page_is_closed_unless_a_blinded_member_asked(cast, trial, client_of):
    for user in (cast.tmg_member, cast.dmc_member):
        assert client_of(user).get(reverse("invite", args=[trial.pk])).status_code == 403
    assert list(refusals().values_list("actor", "trial", "closed", "sentence")) == [
        (cast.tmg_member.pk, trial.pk, False, "Was refused “invite”: not theirs to do"),
        (cast.dmc_member.pk, trial.pk, True, "Was refused “invite”: not theirs to do"),
    ]


def test_a_hidden_thing_gives_a_closed_entry_and_a_missing_one_gives_none(cast, trial, plan, client_of):
    for key in (plan.pk, uuid4()):
        assert client_of(cast.coordinator).get(reverse("plan", args=[key])).status_code == 404
    assert list(refusals().values_list("trial", "closed", "subject_id")) == [(trial.pk, True, str(plan.pk))]


def test_a_refusal_outlives_the_action_that_was_rolled_back(cast, trial, client_of):
    own = Membership.objects.get(user=cast.independent_statistician, trial=trial)
    assert client_of(own.user).post(reverse("approve-role", args=[own.pk])).status_code == 302
    assert refusals().get().sentence == "Was refused “approve role”: not possible as things stood"


def test_an_outsider_cannot_fill_the_trail(cast, trial, client_of):
    client = client_of(cast.outsider)
    for _ in range(MOST_FROM_OUTSIDER + 3):
        assert client.get(reverse("people", args=[trial.pk])).status_code == 404
    assert refusals().count() == refusals().filter(closed=True).count() == MOST_FROM_OUTSIDER
    assert "Further refusals" in refusals().last().sentence


def test_a_failure_to_record_leaves_the_answer_as_it_was(cast, trial, client_of, monkeypatch, caplog):
    monkeypatch.setattr(pages, "record_refusal", lambda *arguments: 1 / 0)
    assert client_of(cast.outsider).get(reverse("people", args=[trial.pk])).status_code == 404
    assert "Recording a refusal stopped" in caplog.text
