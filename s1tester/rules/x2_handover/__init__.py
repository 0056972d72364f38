"""X2 Setup and X2 handover (TS 36.423), and the path switch (8.4.4)."""
