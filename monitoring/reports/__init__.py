"""Runs of a plan on an extract, and the release of their reports."""
