"""An extract's findings, changes and query list, as each statistician gets them."""

import csv
import io
import json
import re

import pytest
from django.db import transaction
from django.urls import reverse

from monitoring.audit.models import Entry
from monitoring.datasets import extract_actions, plan_actions
from tests.monitoring import example

LATER = example.DATA.replace("1,Dummypill,40", "1,Dummypill,140").replace("3,Dummypill,60,no", "7,Dummypill,70,no")
VARYING = r'value="\w{64}"|[0-9a-f-]{36}|\d+ \w+ \d{4}, \d\d:\d\d'


def rows_of(text):
    assert text.startswith("\ufeffseverity,")
    fields = ("severity", "row", "column", "participant", "value", "access")
    return [tuple(row[name] for name in fields) for row in csv.DictReader(io.StringIO(text[1:]))]


@pytest.fixture
def seen(client_of):
    def get(user, extract):
        client = client_of(user)
        listed = client.get(reverse("extract-queries", args=[extract.pk]))
        page = re.sub(VARYING, "", client.get(extract.get_absolute_url()).text)
        return page, listed["Content-Disposition"], listed.text

    return get


def test_findings_and_changes_are_shown_and_listed_by_row(cast, plan, extract, accepted, seen):
    later = accepted(plan, LATER.replace("2,Dummypill,50,yes", "2,Zorbamab,50,no"))
    page, name, listed = seen(cast.trial_statistician, later)
    for words in ("row 2", "Outside the", "1 participant added", "1 participant gone", "1 value changed"):
        assert words in page
    assert rows_of(listed) == [
        ("warning", "2", "age", "1", "140", "open"),
        ("change", "", "", "7", "", "open"),
        ("change", "", "", "3", "", "open"),
        ("change", "2", "age", "1", "from 40 to 140", "open"),
        ("change", "3", "flare", "2", "from Yes to No", "closed"),
    ]
    assert "CLOSED-queries.csv" in name
    _, name, listed = seen(cast.independent_statistician, later)
    assert rows_of(listed)[-1] == ("change", "3", "arm", "2", "from Dummypill to Zorbamab", "sealed")
    assert "SEALED-queries.csv" in name
    assert Entry.objects.filter(topic="download", closed=True).count() == 2
    assert "Changes since" not in seen(cast.trial_statistician, extract)[0]


def test_a_missing_column_is_a_change(cast, plan, extract, seen):
    blinded = example.file(re.sub(",(arm|Dummypill|Zorbamab)", "", example.DATA))
    later = extract_actions.upload_extract(cast.trial_statistician, plan, [blinded], example.CUTOFF)
    extract_actions.accept_extract(cast.trial_statistician, later)
    assert "is now missing" in seen(cast.independent_statistician, later)[0]
    assert "is now missing" not in seen(cast.trial_statistician, later)[0]


def test_what_a_blinded_statistician_gets_does_not_vary_with_the_arms(cast, plan, accepted, seen):
    def blinded_view(change_earlier, change_later):
        with transaction.atomic():
            accepted(plan, change_earlier(example.DATA), by=cast.trial_statistician)
            view = seen(cast.trial_statistician, accepted(plan, change_later(LATER), by=cast.trial_statistician))
            transaction.set_rollback(True)
        return view

    def arms(new):
        return lambda text: re.sub("Dummypill|Zorbamab", new, text)

    def absent(text):
        return re.sub(",(arm|Dummypill|Zorbamab)", "", text)

    expected = blinded_view(str, str)
    assert "from 40 to 140" in expected[2]
    for changes in [(str, arms("Zorbamab")), (arms("Strayarm"), arms("")), (str, absent), (absent, arms("Strayarm"))]:
        assert blinded_view(*changes) == expected


def test_the_open_lines_do_not_vary_with_closed_values(cast, plan, extract, seen):
    def open_lines(data):
        later = extract_actions.upload_extract(cast.trial_statistician, plan, [example.file(data)], example.CUTOFF)
        return [line for line in seen(cast.trial_statistician, later)[2].splitlines() if line.endswith(",open")]

    assert open_lines(LATER) == open_lines(LATER.replace("yes", "no")) == open_lines(LATER.replace(",no", ",")) != []


def test_a_looser_plan_does_not_read_the_last_extract_until_it_is_approved(cast, trial, plan, accepted, seen):
    header, *rows = example.DATA.splitlines()
    accepted(plan, "\n".join([f"{header},kit", *(f"{row},Secretkit" for row in rows)]))
    prying = example.PLAN.replace("      age:", "      kit: {type: text}\n      age:")
    version = plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", prying.encode())
    later = accepted(version, "\n".join([f"{header},kit", *(f"{row},x" for row in rows)]), by=cast.trial_statistician)
    assert "Secretkit" in seen(cast.independent_statistician, later)[2]
    page, _, listed = seen(cast.trial_statistician, later)
    assert ("must approve" in page, rows_of(listed)) == (True, [])
    plan_actions.approve_plan(cast.independent_statistician, version)
    assert "Secretkit" in seen(cast.trial_statistician, later)[2]


def test_a_refused_upload_has_its_query_list_in_the_page(cast, trial, plan, client_of, files):
    data = example.DATA_WITH_STRAY_ARM.replace("40", "=1+1").replace("50", "</script>")
    given = {"data_files": [example.file(data)], "cutoff": example.CUTOFF}
    page = client_of(cast.trial_statistician).post(reverse("upload-extract", args=[trial.pk]), given).text
    assert rows_of(json.loads(re.search('<script id="queries".*?>(.*?)</script>', page)[1])) == [
        ("error", "2", "age", "1", "'=1+1", "open"),
        ("error", "3", "age", "2", "</script>", "open"),
    ]
    assert ("Strayarm" in page, files()) == (False, [])
