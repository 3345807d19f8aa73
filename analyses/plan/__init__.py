"""The plan file: its schema, its cross-checks, and how restricted each of its columns is."""
