"""The eNB as a handover's target (8.4.2)."""
