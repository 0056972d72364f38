"""The handling of faulty messages (clause 10)."""
