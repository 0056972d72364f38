"""Initial Context Setup (8.3.1)."""
