"""Repeated assessments, such as laboratory values: what `by_visit`, `shift` and `notable_values` share."""
