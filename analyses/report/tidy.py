"""`results.csv`: every number of a report, one to a row and unrounded."""

import csv
import io

from analyses.blinding import DUMMY_NOTICE, View
from analyses.results import Results, Row


def results_csv(results: Results) -> str:
    """Labels are written exactly as they are, because programs match on them. Floats keep every digit."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("output", *Row._fields))
    if results.view is View.DUMMY:
        writer.writerow(("", *Row("", "", "", "", "", "", "view", f"DUMMY. {DUMMY_NOTICE}")))
    for output in results.outputs:
        for *labels, value in output.rows:
            writer.writerow((output.id, *labels, repr(float(value)) if isinstance(value, float) else value))
    return text.getvalue()
