"""Dates in words, in English whatever the machine's locale."""

from datetime import date

_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


def long_month(day: date) -> str:
    return f"{_MONTHS[day.month - 1]} {day.year}"


def long_date(day: date) -> str:
    return f"{day.day} {long_month(day)}"


def short_date(day: date) -> str:
    """For a table's cell."""
    return f"{day.day} {_MONTHS[day.month - 1][:3]} {day.year}"
