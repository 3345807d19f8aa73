"""People, trials, roles, and the rules that say who may do what."""
