import csv
import json
import re
from hashlib import sha256

import pytest
from django.urls import reverse
from django.utils import timezone

from monitoring.access.models import Trial
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.audit.views import PAGE_SIZE


@pytest.fixture
def read(trial, client_of):
    return lambda user, route, **query: client_of(user).get(reverse(route, args=[trial.pk]), query)


def closed_activity(cast, trial):
    record(cast.dmc_member, trial, Topic.VIEW, "Viewed a closed report", exposure=Exposure.CODED)
    for _ in range(PAGE_SIZE):
        record(cast.dmc_chair, trial, Topic.VIEW, "Viewed a closed report", exposure=Exposure.UNBLINDED)


def rows(response):
    return list(csv.DictReader(response.text.splitlines()))


def test_closed_activity_changes_nothing_that_a_blinded_reader_sees(cast, trial, read):
    def everything():
        queries = [{}, {"page": 2}, {"person": cast.dmc_chair.pk}, {"session": "closed"}, {"exposure": "coded"}]
        routes = ("audit-trail", "audit-csv", "exposure")
        texts = [read(cast.coordinator, route, **query).text for route in routes for query in queries]
        return [re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", text) for text in texts]

    before = everything()
    closed_activity(cast, trial)
    read(cast.dmc_chair, "audit-csv")
    read(cast.dmc_chair, "invite")
    read(cast.outsider, "people")
    assert everything() == before


def test_final_unblinding_shows_who_saw_what_before_it(cast, trial, read):
    closed_activity(cast, trial)
    Trial.objects.filter(pk=trial.pk).update(unblinded_at=timezone.now())
    record(cast.tmg_member, trial, Topic.VIEW, "Viewed the final report", exposure=Exposure.UNBLINDED)
    seen = read(cast.coordinator, "exposure").context["seen"]
    assert {kind: [(one.user, one.times, one.while_blind) for one in seen[kind]] for kind in seen} == {
        "unblinded": [(cast.dmc_chair, PAGE_SIZE, True), (cast.tmg_member, 1, False)],
        "coded": [(cast.dmc_member, 1, True)],
    }
    assert "Viewed a closed report" in read(cast.coordinator, "audit-trail").text


def test_filters_hold_for_pages_and_the_export(cast, trial, read):
    closed_activity(cast, trial)
    record(cast.dmc_chair, trial, Topic.VIEW, "Viewed one more", exposure=Exposure.UNBLINDED)
    first = read(cast.dmc_chair, "audit-trail", exposure="unblinded")
    assert "?exposure=unblinded&amp;page=2" in first.text
    assert len(read(cast.dmc_chair, "audit-trail", exposure="unblinded", page=2).context["entries"]) == 1
    assert [row["exposure"] for row in rows(read(cast.dmc_chair, "audit-csv", person=cast.dmc_member.pk))] == ["coded"]
    assert "closed" not in {row["session"] for row in rows(read(cast.dmc_chair, "audit-csv", session="open"))}
    assert rows(read(cast.dmc_chair, "audit-csv", until="2000-01-01")) == []


def test_a_filter_that_cannot_be_read_says_so_and_exports_nothing(cast, read):
    assert "Enter a valid date" in read(cast.coordinator, "audit-trail", since="soon").text
    assert read(cast.coordinator, "audit-csv", since="soon").status_code == 302


def test_a_name_stays_text(cast, trial, read):
    cast.tmg_member.name = "=1+1<b>"
    record(cast.tmg_member, trial, Topic.TRIAL, "Did something")
    assert rows(read(cast.coordinator, "audit-csv"))[-1]["name"] == "'=1+1<b>"
    assert "=1+1&lt;b&gt;" in read(cast.coordinator, "audit-trail").text


def test_a_hash_can_be_worked_out_from_the_export(cast, trial, read):
    record(cast.coordinator, trial, Topic.TRIAL, "Did “something”", trial)
    *content, digest = rows(read(cast.coordinator, "audit-csv"))[-1].values()
    assert sha256(json.dumps(content, separators=(",", ":")).encode()).hexdigest() == digest
