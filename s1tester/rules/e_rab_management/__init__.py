"""Setting up, changing and releasing E-RABs (8.2)."""
