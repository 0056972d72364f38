"""The profile: one lab, its eNB as the vendor declares it, its SIMs and its actions."""
