"""Treatment effects: from a plan's models and comparisons to design matrices, fits and estimates."""
