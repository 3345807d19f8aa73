"""One maximiser for the models that no Python library fits dependably, with or without normal random intercepts.

A model is a `Family`: each row's log-likelihood as a function of its linear predictor. `quadrature` integrates out one
random intercept, `integrands` nests and differentiates those integrals, and `marginal` adds them up. `newton` climbs
the result, and `maximum` chooses where to start and judges where it ends.
"""
