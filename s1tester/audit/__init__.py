"""The former names of what is now in `capture` and `jobs`."""
