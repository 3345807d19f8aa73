"""A simulated trial with a marker in every place that someone must not see. The plan holds none but the arms' names."""

import re

MARKER = re.compile(r"mark(open|closed|sealed|kit|stray|undeclared|session|code)|(zorbamab|dummypill)", re.IGNORECASE)
ARMS = ("Dummypill", "Zorbamab")
PARTICIPANTS = range(1, 9)

PLAN = """\
format: 1
trial: {title: A simulated trial, sap_version: "1.0"}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Dummypill, Zorbamab]}
      kit: {type: text, access: sealed}
      batch: {type: text, access: sealed}
      dose: {type: number, access: sealed}
      town: {type: text}
      event: {type: text, access: closed}
      score: {type: number, access: closed}
design:
  factors:
    treatment: {allocated: arm}
sections:
  - title: Participants
    open: true
    outputs:
      - {id: towns, kind: listing, columns: [town]}
  - title: Outcomes
    outputs:
      - {id: scores, kind: summary, variables: [score]}
      - {id: events, kind: listing, columns: [event]}
      - {id: kits, kind: listing, columns: [kit, batch]}
"""
REOPENING_PLAN = PLAN.replace("batch: {type: text, access: sealed}", "batch: {type: text}\n      note: {type: text}")
REOPENING_PLAN = REOPENING_PLAN.replace("[town]", "[town, batch, note]")
CLOSED_PLAN = PLAN.replace('"1.0"', "MarkSession")
CLOSED_PLAN += "      - {id: asked, kind: summary, title: MarkSession table, variables: [score]}\n"


def plan_whose_sql_fails_on(column):
    """DuckDB's message quotes the value that it could not convert."""
    return PLAN.replace("design:", f"    derive:\n      bad: {{type: number, sql: CAST({column} AS INTEGER)}}\ndesign:")


def extract(dose="10", score="5"):
    """Without the allocation. `dose` and `score` are the first participant's."""
    rows = [
        f"{n},MarkOpen,MarkClosed{n},{score if n == 1 else n},MarkSealed{n},{dose if n == 1 else 10},MarkUndeclared{n}"
        for n in PARTICIPANTS
    ]
    return "\n".join(["id,town,event,score,batch,dose,note", *rows])


def allocation(first_arm=ARMS[1]):
    rows = [f"{n},{first_arm if n == 1 else ARMS[n % 2]},MarkKit{n},MarkUndeclared{n}" for n in PARTICIPANTS]
    return "\n".join(["id,arm,kit,stratum", *rows])


def markers_in(text):
    """`session` is the closed session's words, `code` the reason for asking for it, and `stray` a faulty allocation."""
    return {match[1].lower() if match[1] else "arm" for match in MARKER.finditer(text)}
