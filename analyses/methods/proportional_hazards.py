"""Grambsch and Therneau's check that a Cox model's hazard ratios are constant, which statsmodels does not have.

It is the score test for adding `x g(t)` to the model, where g is one minus the pooled Kaplan-Meier curve just before
t. Predicted frailties are held fixed, and clustering is ignored.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import chdtrc

from analyses.methods.cox import RIDGE
from analyses.methods.fit import Fit, Floats, NotEstimable, Observations, inverse
from analyses.methods.kaplan_meier import KaplanMeier
from analyses.methods.risk_sets import PartialLikelihood, RiskSets


class Schoenfeld:
    """The residuals of a Cox fit, one for each event, in order of time."""

    def __init__(self, data: Observations, fit: Fit) -> None:
        assert data.time is not None
        sets, curve = RiskSets(data.time, data.y), KaplanMeier(data.time, data.y)
        self.times = data.time[sets.rows]
        self._design, self._slopes = data.design[:, 1:], fit.coefficients[1:]
        self._partial = PartialLikelihood(sets, data.design @ fit.coefficients + fit.offsets)
        self._residuals = np.column_stack([self._partial.schoenfeld(column) for column in self._design.T])
        self._covariance = inverse(self._partial.information(self._design) + RIDGE * np.eye(len(self._slopes)))
        elapsed = 1 - np.append(1.0, curve.survival)[sets.tie]
        self._elapsed = elapsed - elapsed.mean()

    def p(self, columns: Sequence[int]) -> float:
        """For these columns of the design together."""
        chosen = np.asarray(columns) - 1
        score = self._elapsed @ self._residuals[:, chosen]
        across = self._partial.information(self._design, self._elapsed)[chosen]
        own = self._partial.information(self._design[:, chosen], self._elapsed**2)
        variance = own - across @ self._covariance @ across.T
        if np.linalg.eigvalsh(variance)[0] < 1e-7:
            raise NotEstimable("there are too few events at different times")
        return float(chdtrc(len(chosen), score @ inverse(variance) @ score))

    def scaled(self, contrast: Floats) -> Floats:
        """For a contrast of the design's columns. Near any time, their mean estimates the log hazard ratio then."""
        return np.asarray((self._slopes + len(self.times) * self._residuals @ self._covariance) @ contrast[1:])
