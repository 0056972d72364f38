"""The name under which the first release documented RunningCase."""

from s1tester.runner.running_case import RunningCase as Stage

__all__ = ["Stage"]
