"""A run, an audit, the self-test and a new lab folder. Each puts the lower layers together."""
