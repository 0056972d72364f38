"""The eNB as a handover's source (8.4.1)."""
