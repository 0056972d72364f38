"""The rules of the procedures, a module for each topic.

A module names the messages that it is about with `judges` and `follows` of `step`.
"""

from s1tester.audit.state import Judgement
from s1tester.audit.step import EVERY_MESSAGE, FOLLOWERS, JUDGES, Step
from s1tester.audit.topics import (
    acknowledgement,
    arrival,
    bearers,
    carried,
    causes,
    configuration,
    departure,
    fallback,
    held_bearers,
    interruption,
    location,
    nas,
    overload,
    places,
    refusals,
    required,
    resets,
    restrictions,
    stored,
    traces,
    transfers,
    warnings,
    withheld,
)

__all__ = [
    "acknowledgement",
    "arrival",
    "bearers",
    "carried",
    "causes",
    "configuration",
    "departure",
    "fallback",
    "follow",
    "held_bearers",
    "interruption",
    "judge",
    "location",
    "nas",
    "overload",
    "places",
    "refusals",
    "required",
    "resets",
    "restrictions",
    "stored",
    "traces",
    "transfers",
    "warnings",
    "withheld",
]


def judge(step: Step) -> list[Judgement]:
    every = (*JUDGES.get(step.label, ()), *JUDGES[EVERY_MESSAGE])
    return [judgement for each in every for judgement in each(step)]


def follow(step: Step) -> None:
    for each in (*FOLLOWERS.get(step.label, ()), *FOLLOWERS[EVERY_MESSAGE]):
        each(step)
