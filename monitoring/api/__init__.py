"""The HTTP API for scripts, and the tokens that open it."""
