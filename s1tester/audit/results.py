"""The former name of `s1tester.jobs.audit_results`."""

from s1tester.jobs.audit_results import audit_capture

__all__ = ["audit_capture"]
