"""Meetings, their reports and their records."""
