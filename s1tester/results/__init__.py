"""What a run found, and how that is kept on disk."""
