"""Puts the parts together: the runner with an eNB, real or simulated, and with the reports."""
