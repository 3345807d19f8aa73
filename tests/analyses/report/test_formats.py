from datetime import date

from analyses.blinding import View
from analyses.report.formats import file_name


def test_a_file_is_named_by_its_mark_trial_and_cutoff(results_of):
    results = results_of(label="Ménière trial", view=View.CODED, cutoff=date(2025, 6, 30))
    assert file_name(results, "csv", "Primary 2") == "CLOSED-meniere-trial-2025-06-30-primary-2.csv"


def test_a_title_cannot_make_the_name_unsafe_or_long(results_of):
    assert file_name(results_of(label='../"a"\r\n; b'), "pdf") == "OPEN-a-b.pdf"
    assert file_name(results_of(label="試験"), "pdf") == "OPEN.pdf"
    assert len(file_name(results_of(label="x" * 300), "pdf")) < 60
