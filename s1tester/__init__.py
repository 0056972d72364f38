"""A conformance tester for LTE base stations."""

__version__ = "1.0.0"
