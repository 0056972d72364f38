"""The simulated eNB. It decides from the standard and its own configuration, and sees no case.

docs/adding-a-rule.md says how the parts fit, and how to add a behaviour, a fault or a variant.
"""

from s1tester.sim import procedures
from s1tester.sim.profile import sim_profile
from s1tester.sim.registry import ActionRefused
from s1tester.sim.simulator import Simulator
from s1tester.sim.switches import SWITCHES, Switch

procedures.load()

__all__ = ["SWITCHES", "ActionRefused", "Simulator", "Switch", "sim_profile"]
