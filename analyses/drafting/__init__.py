"""From an extract to a first draft of its plan."""
