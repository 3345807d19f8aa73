"""The tests that both modes must pass. `test_deployed.py` and `test_embedded.py` each collect them all."""
