"""One maximiser for the models that no Python library fits dependably, with or without normal random intercepts.

A model is a `Family`: each row's log-likelihood as a function of its linear predictor. `quadrature` integrates one
random intercept out of it, `marginal` nests those integrals and differentiates them, `newton` climbs, and `maximum`
chooses where to start and judges where it ends.
"""
