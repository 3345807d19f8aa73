"""A simulated two-arm trial, given as counts."""

import pandas as pd


def plan(*outputs, levels="Control, Active", design=""):
    return f"""
    format: 1
    trial: {{title: Simulated trial}}
    tables:
      participants:
        id: id
        columns:
          arm: {{type: category, levels: [{levels}]}}
          y: {{type: boolean}}
          took: {{type: boolean}}
    design: {{factors: {{treatment: {{allocated: arm}}}}, {design}}}
    sections:
      - title: Results
        outputs: [{", ".join(outputs)}]
    """


def participants(*counts):
    """Each count is (arm, y, took, how many)."""
    rows = [row for *row, count in counts for _ in range(count)]
    return pd.DataFrame(rows, columns=["arm", "y", "took"], dtype=object).assign(id=range(len(rows)))


def arm(name, events, non_events, missing=0, took=1):
    return (name, 1, took, events), (name, 0, took, non_events), (name, None, took, missing)
