"""The query list: a line for every row at fault, for the data manager's spreadsheet."""

import csv
import io
from collections.abc import Iterable
from itertools import zip_longest

from analyses.problems import Change, Problem
from analyses.report.formulas import as_text

HEADERS = ("severity", "file", "row", "column", "participant", "value", "query", "access")


def query_list(problems: Iterable[Problem]) -> str:
    """CSV. It is as restricted as the most restricted problem given. Stored problems no longer have their rows."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(HEADERS)
    for problem in problems:
        severity = "change" if isinstance(problem, Change) else "error" if problem.blocks else "warning"
        lines = list(zip_longest(problem.rows, problem.ids, problem.values, fillvalue=""))
        query = (problem.cause or problem.message) if lines else _whole(problem)
        for row, person, value in lines or [("", "", "")]:
            cells = (severity, problem.file, row, problem.column, person, value, query, problem.access)
            writer.writerow(as_text(str(cell)) for cell in cells)
    return text.getvalue()


def _whole(problem: Problem) -> str:
    is_placed = problem.place in ("", f"column '{problem.column}'")
    return problem.message if is_placed else f"At {problem.place}: {problem.message}"
