"""The former name of `s1tester.capture.files`."""

from s1tester.capture.files import Capture, Frame

__all__ = ["Capture", "Frame"]
