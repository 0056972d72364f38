"""Keys that a case may have, but that do nothing where they stand. `lint` warns of them."""

from collections.abc import Iterable, Iterator

from s1tester.cases import model as m
from s1tester.cases.patterns import Members
from s1tester.errors import Problem


def lint_idle_keys(cases: Iterable[m.Case]) -> list[Problem]:
    found = {(case.file, case.line, cause): case.base_id for case in cases for cause in _idle(case)}
    return [Problem(*place, name) for place, name in found.items()]


def _idle(case: m.Case) -> Iterator[str]:
    sends = (step for step in m.flatten(case.steps) if isinstance(step, m.Send))
    controls = [step for send in sends if send.control for step in send.control.then]
    # A control often reuses, by a YAML anchor, the judged steps of a case: that is no slip.
    for step in m.flatten(case.finally_):
        if isinstance(step, m.Expect) and step.prefer != Members():
            yield f"'prefer' of {step.message} has no effect in finally, which is not judged"
    for step in m.flatten([*case.preamble, *case.finally_, *controls]):
        if isinstance(step, m.Conclude) and step.outcome == "warn":
            yield "'warn' has no effect outside the judged steps"
    for step in case.all_steps():
        if not (isinstance(step, m.Expect) and step.since):
            continue
        if (step.within, step.not_before, step.at) == (None, None, None):
            yield f"'since' of {step.message} has no effect without within, not-before or at"
