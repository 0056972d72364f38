"""GTP-U (TS 29.281): its packets, and the serving gateway's end of S1-U."""
