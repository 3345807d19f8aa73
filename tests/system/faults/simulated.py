"""A simulated trial, all of whose data are easy to search a log for."""

import json
import random

CUTOFF = "2024-03-31"
ROWS = 200
DATA_WORDS = ("Zorbamab", "Dummypill", "Flareup", "Patient-")


def plan(name, outputs):
    """Its outputs are `name-1`, `name-2` and so on."""
    columns = {
        "arm": {"type": "category", "levels": ["Dummypill", "Zorbamab"]},
        "age": {"type": "number", "label": "Age"},
        "flare": {"type": "boolean", "label": "Flareup", "access": "closed"},
    }
    summaries = [
        {"id": f"{name}-{number}", "kind": "summary", "variables": ["age" if number % 2 else "flare"]}
        for number in range(1, outputs + 1)
    ]
    return json.dumps(
        {
            "format": 1,
            "trial": {"title": "A simulated trial", "sap_version": "1.0"},
            "tables": {"participants": {"id": "id", "columns": columns}},
            "design": {"factors": {"treatment": {"allocated": "arm"}}},
            "sections": [{"title": "Outcomes", "outputs": summaries}],
        },
        indent=1,
    ).encode()


def participants(padding=0):
    """`padding` is roughly how many bytes to add, in a column that the plan does not declare."""
    chance = random.Random(1)
    rows = [
        f"Patient-{number},{chance.choice(['Dummypill', 'Zorbamab'])},{chance.randint(18, 90)},"
        f"{chance.choice(['yes', 'no'])},{'x' * (padding // ROWS)}"
        for number in range(ROWS)
    ]
    return "\n".join(["id,arm,age,flare,note", *rows, ""]).encode()
