import re

import pytest
from django.urls import reverse
from django.utils import timezone

from analyses.blinding import View
from analyses.problems import Fault
from monitoring.access.rules import Refusal
from monitoring.audit.trail import has_seen_unblinded
from monitoring.datasets import allocating, extract_actions
from monitoring.datasets.models import Allocation, SealedUpload
from monitoring.datasets.sealed import changes_of_arm
from tests.monitoring import example

ROWS = [line.split(",") for line in example.DATA.splitlines()]
ARMS = "".join(f"{row[0]},{row[1]}\n" for row in ROWS)
BLINDED = "".join(f"{row[0]},{row[2]},{row[3]}\n" for row in ROWS)
SWAPPED = ARMS.replace("6,Zorbamab", "6,Dummypill")
VARYING = r'value="\w{64}"|[0-9a-f-]{36}|\d+ \w+ \d{4}, \d\d:\d\d'


@pytest.fixture
def allocate(cast, plan):
    def upload(text=ARMS, accept=True):
        allocation = allocating.upload_allocation(cast.independent_statistician, plan, example.file(text, "list.csv"))
        if accept:
            allocating.accept_allocation(cast.independent_statistician, allocation)
        return allocation

    return upload


def test_a_closed_report_is_made_from_a_blinded_extract_and_the_allocation(cast, plan, accepted, allocate, ran):
    blinded = accepted(plan, BLINDED, by=cast.trial_statistician)
    whole = ran(View.UNBLINDED).results()
    allocate()
    assert ran(View.UNBLINDED, extract=blinded).results().sections == whole.sections
    assert not has_seen_unblinded(cast.trial_statistician, plan.trial)


def test_an_allocation_alone_is_data(trial, allocate):
    allocate()
    trial.refresh_from_db()
    assert trial.holds_data


def test_a_faulty_allocation_leaves_nothing_behind(allocate, files):
    with pytest.raises(Fault, match="Strayarm"):
        allocate(ARMS + "7,Strayarm\n")
    assert (files(), Allocation.objects.count()) == ([], 0)


def test_a_replacement_that_changes_an_arm_must_be_confirmed(cast, trial, allocate):
    allocate()
    assert changes_of_arm(allocate(ARMS + "7,Zorbamab\n")) == []
    changed = allocate(SWAPPED, accept=False)
    assert changes_of_arm(changed) == [
        "Arm changed for 1 participant: '6'.",
        "No longer listed for 1 participant: '7'.",
    ]
    with pytest.raises(Refusal, match="Confirm"):
        allocating.accept_allocation(cast.independent_statistician, changed)
    assert Allocation.current(trial).number == 2
    allocating.accept_allocation(cast.independent_statistician, changed, changes_confirmed=True)
    assert Allocation.current(trial) == changed


def test_an_extracts_own_allocation_is_not_quietly_overruled(cast, plan, allocate):
    allocate()
    files = [example.file(BLINDED), example.file(SWAPPED, "allocation.csv")]
    with pytest.raises(Fault, match=r"disagrees .* '6'"):
        extract_actions.upload_extract(cast.independent_statistician, plan, files, example.CUTOFF)


def test_a_blinded_statistician_sees_the_same_whatever_the_allocation(cast, trial, plan, allocate, client_of):
    client = client_of(cast.trial_statistician)

    def upload():
        given = {"data_files": [example.file(BLINDED)], "cutoff": example.CUTOFF}
        return re.sub(VARYING, "", client.post(reverse("upload-extract", args=[trial.pk]), given, follow=True).text)

    without = upload()
    allocate(ARMS.replace("6,Zorbamab\n", ""))
    assert "Accept extract" in without
    assert upload() == without


@pytest.mark.parametrize(
    ("data", "sealed"),
    [(example.DATA, True), (BLINDED, False), (re.sub("Dummypill|Zorbamab", "", example.DATA), False)],
)
def test_sealed_data_from_a_blinded_uploader_are_reported(data, sealed, cast, trial, plan, client_of):
    extract = extract_actions.upload_extract(cast.trial_statistician, plan, [example.file(data)], example.CUTOFF)
    extract_actions.discard_extract(cast.trial_statistician, extract)
    page = client_of(cast.independent_statistician).get(reverse("allocations", args=[trial.pk])).text
    assert ("has had sealed data in hand" in page, has_seen_unblinded(cast.trial_statistician, trial)) == (sealed,) * 2


def test_they_are_reported_even_if_the_upload_is_refused(cast, plan):
    files = [example.file(BLINDED.replace("40", "forty")), example.file(ARMS, "allocation.csv")]
    with pytest.raises(Fault):
        extract_actions.upload_extract(cast.trial_statistician, plan, files, example.CUTOFF)
    assert SealedUpload.objects.get().uploaded_by == cast.trial_statistician


@pytest.mark.parametrize("allocation_first", [True, False])
def test_only_the_independent_statistician_hears_that_a_column_predicts_the_arm(
    allocation_first, cast, trial, plan, accepted, allocate, client_of
):
    arms = "id,arm\n" + "".join(f"{n},{('Dummypill', 'Zorbamab')[n % 2]}\n" for n in range(60))
    data = "id,age,flare\n" + "".join(f"{n},{30 + 40 * (n % 2)},no\n" for n in range(60))
    if allocation_first:
        allocate(arms)
    extract = accepted(plan, data, by=cast.trial_statistician)
    if not allocation_first:
        allocate(arms)
    for user, told in [(cast.independent_statistician, True), (cast.trial_statistician, False)]:
        assert ("predicts the arm" in client_of(user).get(extract.get_absolute_url()).text) == told
        assert ("could unblind its readers" in client_of(user).get(trial.get_absolute_url()).text) == told


def test_locked_data_take_no_upload(cast, trial, plan, allocate):
    independent = cast.independent_statistician
    waiting = extract_actions.upload_extract(independent, plan, [example.file()], example.CUTOFF)
    allocation = allocate(accept=False)
    trial.locked_at = timezone.now()
    trial.save()
    for attempt in (
        allocate,
        lambda: allocating.accept_allocation(independent, allocation),
        lambda: extract_actions.accept_extract(independent, waiting),
        lambda: extract_actions.upload_extract(independent, plan, [example.file()], example.CUTOFF),
    ):
        with pytest.raises(Refusal, match="locked"):
            attempt()
