"""Revealing the code, locking the data and final unblinding."""
