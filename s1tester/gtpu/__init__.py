"""GTP-U (TS 29.281), as far as the tester speaks it: it answers Echo Requests."""
