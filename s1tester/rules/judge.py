"""A monitor with all rules watching, and with the lab's time limits."""

from s1tester.monitor.context import Limits
from s1tester.monitor.monitor import Monitor
from s1tester.profile.load import Lab
from s1tester.profile.model import Timers
from s1tester.rules.declaring import load_rules


def limits_for(lab: Lab, timers: Timers | None = None) -> Limits:
    """`timers` say how long answers were waited for, if that is not as the profile says."""
    timers = timers or lab.profile.timers
    return Limits(
        unanswered=timers.response + timers.late,
        response=timers.response,
        # The simulator has no radio on which a UE could be on its way.
        in_flight=0.0 if lab.profile.simulated else lab.profile.timers.silence,
        tolerance=timers.tolerance,
    )


def monitor_for(lab: Lab, limits: Limits | None = None) -> Monitor:
    load_rules()
    return Monitor(limits or limits_for(lab), lab.profile.enb, lab.profile.other_enbs.values())
