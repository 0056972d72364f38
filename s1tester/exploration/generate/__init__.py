"""Hypothesis strategies for exchanges. What is drawn depends on the seed and the scope alone."""
