"""Rules that hold in every procedure."""
