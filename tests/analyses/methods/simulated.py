"""One simulated trial of 600 babies, 300 mothers and 12 clinics, for which the tests quote R's fits.

In R it is a data frame of the same names, and `x` stands for `arm + age`. The legacy generator's stream never changes.
"""

import numpy as np

from analyses.methods.estimates import effect
from analyses.methods.fit import Observations

_draw = np.random.RandomState(3)
mother = _draw.permutation(600) // 2
clinic = mother % 12
arm, age = _draw.randint(2, size=600), _draw.normal(size=600)
_by_clinic, _by_mother = _draw.normal(size=12)[clinic], _draw.normal(size=300)[mother]
_eta = -0.4 * arm + 0.2 * age + 0.5 * _by_clinic
years = _draw.uniform(0.5, 2, 600)
ill = _draw.logistic(size=600) < _eta - 1
alike = _draw.logistic(size=600) < 2 * _eta + 3 * _by_mother
common = _draw.uniform(size=600) < 0.45 - 0.1 * arm + 0.02 * age + 0.08 * _by_clinic
visits = _draw.poisson(years * np.exp(_eta + 0.5 * _by_mother) * _draw.gamma(2, 0.5, 600))
inflated = _draw.poisson(4 * years * np.exp(_eta)) * (_draw.uniform(size=600) > 0.3)
_onset = 300 * (_draw.exponential(size=600) / np.exp(_eta + 0.6 * _by_mother)) ** (1 / 1.5)
died, days = _onset < 400, np.minimum(_onset, 400)


def observations(y, *extra_columns, **options):
    return Observations(np.asarray(y, float), np.column_stack([np.ones(600), arm, age, *extra_columns]), **options)


def treatment(fit):
    """The second coefficient and its standard error, as a report would take them."""
    treated = np.eye(len(fit.coefficients))[[1]]
    found = effect(fit, treated, 0 * treated, fit.link)
    return found.centre, found.error
