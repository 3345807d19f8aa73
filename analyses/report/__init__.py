"""Draws stored results as a report. Nothing here calculates a statistic."""
