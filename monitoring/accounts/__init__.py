"""Signing in: second factors, password resets and sessions."""
