"""How a binary outcome that is missing counts: the worst and best cases."""

from typing import Literal

import numpy as np

from analyses.extract.sample import Sample
from analyses.methods.fit import Floats
from analyses.plan.references import ArmName

Assumed = Literal["event", "non-event"]
Missing = Assumed | dict[ArmName, Assumed] | None

_COUNTED = {"event": "an event", "non-event": "a non-event"}


def filled(sample: Sample, name: str, missing: Missing) -> Floats:
    assumed = np.full(len(sample), {"event": 1.0, "non-event": 0.0}.get(str(missing), np.nan))
    if isinstance(missing, dict):
        for factor in sample.factors:
            for arm, mask in sample.arms(factor).masks().items():
                if arm in missing:
                    assumed[mask] = missing[arm] == "event"
    values = sample.numbers(name)
    return np.where(np.isnan(values), assumed, values)


def missing_rule(missing: Missing) -> str:
    if isinstance(missing, dict):
        rules = "; ".join(f"{_COUNTED[assumed]} in {arm}" for arm, assumed in missing.items())
        return f"A missing outcome counts as {rules}."
    return f"A missing outcome counts as {_COUNTED[missing]}." if missing else "A missing outcome is left out."
