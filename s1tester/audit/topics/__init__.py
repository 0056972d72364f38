"""The rules of the procedures, a module for each topic.

A module names the messages that it is about with `judges` and `follows` of `step`, and is loaded
without being listed anywhere. Each rule that it gives needs a line in rules.txt.
"""

from importlib import import_module
from pkgutil import iter_modules

from s1tester.audit.state import Judgement
from s1tester.audit.step import EVERY_MESSAGE, FOLLOWERS, JUDGES, Step

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")


def judge(step: Step) -> list[Judgement]:
    every = (*JUDGES.get(step.label, ()), *JUDGES[EVERY_MESSAGE])
    return [judgement for each in every for judgement in each(step)]


def follow(step: Step) -> None:
    for each in (*FOLLOWERS.get(step.label, ()), *FOLLOWERS[EVERY_MESSAGE]):
        each(step)
