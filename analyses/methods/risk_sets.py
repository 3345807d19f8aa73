"""Cox's partial likelihood with Efron's ties, by running sums, so that every operation is linear in the rows.

Each event k has a risk set, in which row i has the share

    P[k, i] = w[i] (at_risk[k, i] - f[k] tied[k, i]) / total[k],    w = exp(eta),

where f is 0, 1/d, ..., (d-1)/d over d tied events. In `eta`, the score is `event - P'1` and the information is
`diag(P'1) - P'P`. P is never formed: `means` multiplies by it, and `shares` by its transpose.
"""

import numpy as np

from analyses.methods.fit import Floats


class RiskSets:
    """The events in order of time, and who was at risk of each."""

    def __init__(self, time: Floats, event: Floats) -> None:
        rows = np.flatnonzero(event)
        self.event = event
        self.rows = rows[np.argsort(time[rows], kind="stable")]
        """The row of each event."""
        times, first, self.tie, self.sizes = np.unique(time[self.rows], True, True, True)
        self.fraction = (np.arange(len(rows)) - first[self.tie]) / self.sizes[self.tie]
        self.reached = np.searchsorted(times, time, side="right")
        """How many of the distinct times of events each row was at risk at."""

    def sums(self, values: Floats) -> Floats:
        """For each event, the sum of the rows' values over its risk set."""
        at_risk = np.bincount(self.reached, values)[:0:-1].cumsum()[::-1]
        return np.asarray(at_risk[self.tie] - self.fraction * self.tied(values[self.rows]))

    def accrued(self, values: Floats) -> Floats:
        """For each row, the sum of the events' values over the risk sets that it is in."""
        total = np.append(0.0, np.bincount(self.tie, values).cumsum())[self.reached]
        total[self.rows] -= self.tied(values * self.fraction)
        return total

    def tied(self, values: Floats) -> Floats:
        """For each event, the sum of the values of the events at its time."""
        return np.asarray(np.bincount(self.tie, values)[self.tie], dtype=float)


class PartialLikelihood:
    """At one linear predictor. `value` is not finite if the predictor is too spread out to work with."""

    def __init__(self, sets: RiskSets, eta: Floats) -> None:
        self.sets = sets
        eta = np.where(sets.reached > 0, eta, -np.inf)
        eta -= eta.max()
        with np.errstate(all="ignore"):
            self._weights = np.exp(eta)
            self._totals = sets.sums(self._weights)
            self.expected = self.shares(np.ones(len(sets.rows)))
            usable = self._totals.min() > 1e-250
            self.value = float((eta[sets.rows] - np.log(self._totals)).sum()) if usable else -np.inf
        self.martingale = sets.event - self.expected

    def means(self, values: Floats) -> Floats:
        return self.sets.sums(self._weights * values) / self._totals

    def shares(self, values: Floats) -> Floats:
        return self._weights * self.sets.accrued(values / self._totals)

    def curvature(self, direction: Floats) -> Floats:
        """The information in `eta`, times a vector."""
        return self.expected * direction - self.shares(self.means(direction))

    def information(self, design: Floats, weights: Floats | None = None) -> Floats:
        """The sum over events, weighted or not, of the design's covariance in the risk set."""
        means = np.array([self.means(column) for column in design.T]).reshape(-1, len(self._totals))
        if weights is None:
            return np.asarray((design.T * self.expected) @ design - means @ means.T)
        return np.asarray((design.T * self.shares(weights)) @ design - (means * weights) @ means.T)

    def schoenfeld(self, column: Floats) -> Floats:
        """For each event, how far its row's value is from the mean of those at risk."""
        sets = self.sets
        return np.asarray(column[sets.rows] - sets.tied(self.means(column)) / sets.sizes[sets.tie])

    def score_residuals(self, column: Floats) -> Floats:
        """Each row's part of the score for this column."""
        residuals = -self.curvature(column)
        residuals[self.sets.rows] += self.schoenfeld(column)
        return residuals
