"""One trial as a zip for its master file, which opens without trialstats and holds only what its taker may read."""
