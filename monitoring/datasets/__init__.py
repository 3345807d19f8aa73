"""Plan versions and extracts: checked on the way in, unchanged afterwards."""
