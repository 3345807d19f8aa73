"""Measurements of speed and of coverage. Run each from the top folder, as `python -m benchmarks.NAME`."""
