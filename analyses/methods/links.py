"""Link functions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit

Transform = Callable[[NDArray[np.float64]], NDArray[np.float64]]


@dataclass(frozen=True)
class Link:
    name: str
    predictor: Transform
    mean: Transform
    slope: Transform
    """The derivative of the mean with respect to the linear predictor."""


IDENTITY = Link("identity", np.asarray, np.asarray, np.ones_like)
LOG = Link("log", np.log, np.exp, np.exp)
LOGIT = Link("logit", logit, expit, lambda eta: expit(eta) * expit(-eta))
