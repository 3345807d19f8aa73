"""A simulated trial with a binary outcome, a time to an event, and a table of events."""

from datetime import date

import pandas as pd

from analyses.display.blocks import Paragraph

PLAN = """
format: 1
trial: {title: Simulated trial}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Control, Active]}
      joined: {type: date}
      y: {type: boolean, label: Relapse, access: closed}
      t: {type: number, label: Days from entry, access: closed}
    derive:
      bad: {sql: y, type: boolean, label: Relapse}
  events:
    id: id
    access: closed
    columns:
      day: {type: date}
      term: {type: category, label: Term}
      grade: {type: number, label: Grade}
design: {factors: {treatment: {allocated: arm}}}
sections:
  - title: Progress
    open: true
    outputs:
      - {id: recruitment, kind: recruitment, date: joined, target: 200}
      - {id: flow, kind: consort, steps: [{id: randomised}]}
  - title: Results
    outputs:
      - {id: primary, kind: binary, outcomes: [bad], measures: [rr]}
      - {id: look, kind: interim, of: {output: primary, measure: rr}, benefit: lower, planned: 200}
      - {id: time, kind: survival, event: y, time: t, at: [10]}
      - {id: harms, kind: adverse_events, table: events, label: Any serious event, terms: [term]}
      - {id: listed, kind: listing, table: events, columns: [day, term, grade]}
"""
EVENTS = "id,day,term,grade\n0,2024-02-01,Rash,1\n1,2024-02-02,Rash,2\n75,2024-02-03,Fever,3\n"
CUTOFF = date(2024, 6, 30)


def people(control=(56, 70), active=(48, 80)):
    """Each arm is its events and its total. Events fall on day 5, and the rest are followed to day 20."""
    rows = [
        (arm, "2024-01-01", int(place < events), 5 if place < events else 20)
        for arm, (events, total) in (("Control", control), ("Active", active))
        for place in range(total)
    ]
    return pd.DataFrame(rows, columns=["arm", "joined", "y", "t"]).assign(id=range(len(rows)))


def titled(output, start):
    return next(block for block in output.blocks if getattr(block, "title", "").startswith(start))


def said(output):
    return " ".join(block.text for block in output.blocks if isinstance(block, Paragraph))
