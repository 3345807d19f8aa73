"""CDISC ADaM: what the standard's names say of tables and columns, and the outputs that follow from them."""

import re
from collections.abc import Iterator

import numpy as np

from analyses.drafting.inference import category
from analyses.drafting.outline import DraftColumn, DraftTable, Outline
from analyses.extract.numbers import plain
from analyses.plan.tables import Column

RECEIVED = {"TRT01P": "TRT01A", "TRT01PN": "TRT01AN", "ARM": "ACTARM", "ARMCD": "ACTARMCD"}
"""The column of the arm received, under that of the arm allocated."""

_LABELS = {
    "ADAE": "Adverse events",
    "ADCM": "Medicines",
    "ADEG": "ECG results",
    "ADLB": "Laboratory results",
    "ADMH": "Medical history",
    "ADQS": "Questionnaire scores",
    "ADTTE": "Times to events",
    "ADVS": "Vital signs",
}
_TERMS = re.compile(r"PARAM(?:CD)?|A?VISIT|(?:AE|CM|MH)(?:DECOD|BODSYS|SOC|CLAS)|SITEID|SITEGR[0-9]+")
_NUMBERS = re.compile(r"AGE|AVAL|BASE|P?CHG|CNSR|ANR(?:LO|HI)|A(?:ST|EN)?DY|\w\wSEQ")
_SEVERITIES = ["MILD", "MODERATE", "SEVERE"]
_MOST_PARAMETERS = 6
_BASELINE = re.compile(r"AGE|AGEGR1|SEX|RACE|ETHNIC|COUNTRY|SITEID|\w+BL")

Output = dict[str, object]


def is_adam(table: DraftTable) -> bool:
    return table.id.upper() == "USUBJID"


def describe(table: DraftTable, people: DraftTable) -> None:
    if table is not people:
        table.label = _LABELS.get(table.name.upper(), "")
        copies = [column for column in table.columns if people.find(column.header)]
        table.leave_out(copies, "since the participants' table has them")
    for column in table.columns:
        header, texts = column.header.upper(), {cell.text for cell in column.cells.distinct}
        if header in ("STUDYID", "SUBJID", "AGEU"):
            column.stated = Column(type="text")
        elif _TERMS.fullmatch(header):
            column.stated = Column(type="category")
        elif _NUMBERS.fullmatch(header):
            column.stated = Column(type="number")
        elif header == "DTYPE":
            column.stated = Column(type="text")
        elif header in ("AESEV", "ASEV") and {text.upper() for text in texts} <= {"", *_SEVERITIES}:
            column.stated = category({level: level.capitalize() for level in _SEVERITIES})
        elif header.endswith("FL") and texts <= {"Y", "N", ""} and "" in texts and "N" not in texts:
            # Such a flag is set or left blank. As a boolean, everyone with a value would be a Yes.
            column.stated = category({"": "No", "N": "No", "Y": "Yes"})


def order_levels(table: DraftTable) -> None:
    """A column such as RACEN numbers the levels of RACE, and needs no summary of its own."""
    by_header = {column.header.upper(): column for column in table.columns}
    for header, column in by_header.items():
        if (numbers := by_header.get(f"{header}N")) and column.spec.type == "category":
            numbers.described = False
            _order_by(column, numbers)


def _order_by(column: DraftColumn, numbers: DraftColumn) -> None:
    codes, firsts = np.unique(column.cells.codes, return_index=True)
    ranks = {
        column.cells.distinct[code].text: plain(numbers.cells.distinct[numbers.cells.codes[first]].text) or 0
        for code, first in zip(codes, firsts, strict=True)
    }
    if column.spec.levels and not column.stated:
        column.spec = category(dict(sorted(column.spec.levels.items(), key=lambda level: ranks.get(level[0], 0))))


def is_baseline(column: DraftColumn) -> bool:
    return bool(_BASELINE.fullmatch(column.header.upper()))


def populations(outline: Outline) -> dict[str, Output]:
    if not (is_adam(outline.people) and (treated := _flag(outline.people, "SAFFL"))):
        return {}
    return {"safety": {"label": "Safety population", "where": treated, "arm": "received" if outline.received else ""}}


def outputs(table: DraftTable, outline: Outline) -> Iterator[Output]:
    base: Output = {"table": table.name, "population": "safety" if populations(outline) else ""}
    if term := table.usable("category", "AEDECOD"):
        yield from _adverse_events(table, term, base)
    elif not (value := table.usable("number", "AVAL")):
        return
    elif table.usable("number", "CNSR"):
        yield from _times_to_events(table, value, outline.blinded)
    elif parameter := table.usable("category", "PARAM", "PARAMCD"):
        yield from _results(table, outline.people, base | {"parameter": parameter, "value": value})


def _flag(table: DraftTable, header: str) -> str:
    """The condition that it is set."""
    return table.usable("boolean", header) or ((name := table.usable("category", header)) and f"{name} = 'Yes'")


def _adverse_events(table: DraftTable, term: str, base: Output) -> Iterator[Output]:
    emergent = _flag(table, "TRTEMFL")
    subject = "Treatment-emergent adverse events" if emergent else "Adverse events"
    base = {"kind": "adverse_events", **base, "where": emergent, "label": subject}
    lines = {"Serious": _flag(table, "AESER"), "Fatal": _flag(table, "AESDTH")}
    graded = [each for each in map(table.find, ("ASEV", "AESEV")) if each and each.spec is each.stated]
    yield {
        "id": f"{table.name}_overview",
        "title": subject,
        **base,
        "overview": [{"label": label, "where": where} for label, where in lines.items() if where],
        "worst": table.usable("category", *(each.header for each in graded)),
    }
    terms = [name for name in (table.usable("category", "AEBODSYS", "AESOC"), term) if name]
    yield {"id": f"{table.name}_terms", "title": f"{subject} by term", **base, "terms": terms}


def _times_to_events(table: DraftTable, value: str, blinded: bool) -> Iterator[Output]:
    """Each parameter is an outcome of its own, and a blinded draft can name none."""
    parameter = table.find("PARAMCD", "PARAM")
    codes = sorted({cell.shown for cell in parameter.cells.distinct if not cell.blank}) if parameter else []
    if table.find("had_event") or not (parameter and table.usable("category", parameter.header)):
        return
    table.derive["had_event"] = {"sql": f"{table.usable('number', 'CNSR')} = 0", "type": "boolean", "label": "Event"}
    if blinded:
        table.notes.append("For each parameter, add a `survival` output with a `where` that picks it out.")
        return
    table.notes.append("The first page takes its first parameter for the primary outcome. `overview` names another.")
    names = table.find("PARAM") or parameter
    titles = {
        parameter.cells.distinct[code].shown: names.cells.distinct[name].shown
        for code, name in zip(parameter.cells.codes, names.cells.codes, strict=True)
    }
    if len(codes) == 1:
        table.derive["had_event"]["label"] = titles[codes[0]]
    for number, code in enumerate(codes[:_MOST_PARAMETERS], 1):
        yield {
            "id": f"{table.name}_{number}",
            "title": titles[code],
            "kind": "survival",
            "table": table.name,
            "where": "{} = '{}'".format(parameter.name, code.replace("'", "''")),
            "time": value,
            "event": "had_event",
        }


def _results(table: DraftTable, people: DraftTable, base: Output) -> Iterator[Output]:
    """A row with a DTYPE is derived, as by carrying a value forward, and was not observed."""
    base = base | {"where": (name := table.usable("text", "DTYPE")) and f"{name} is null"}
    date, start = table.usable("date", "ADT"), people.usable("date", "TRTSDT")
    timing = {"date": date, "start": start} if date and start else {}
    normal = [table.usable("number", header) for header in ("ANRLO", "ANRHI")]
    if timing and all(normal):
        yield {"id": f"{table.name}_shifts", "kind": "shift", **base, **timing, "normal": normal, "to": "worst"}
    elif visit := table.usable("category", "AVISIT", "VISIT"):
        yield {"id": f"{table.name}_visits", "kind": "by_visit", **base, **timing, "visit": visit}
