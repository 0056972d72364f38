"""NAS transport (8.6)."""
