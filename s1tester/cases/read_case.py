"""Reads one case."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from s1tester.cases import model as m
from s1tester.cases.controls import without_unknown
from s1tester.cases.patterns import MISSING
from s1tester.cases.read_steps import StepReader
from s1tester.cases.reading import Reading
from s1tester.cases.states import STATES
from s1tester.cases.syntax import CaseSyntax
from s1tester.cases.traffic import Demands, UserPlaneStep
from s1tester.cases.variables import PEER_VARIABLES
from s1tester.codec import Protocol
from s1tester.files.model import validate
from s1tester.files.yaml import Problems, line_of
from s1tester.profile.vocabulary import DUT, PEER
from s1tester.text import find_name, suggestion

_ID = re.compile(r"[^/\x00-\x1f]{1,100}")
_CONTROL_UE = "control"
_PARTS = ("ue", "ues", "preamble", "steps", "finally")


def read_case(
    node: Any, row: str, protocols: dict[str, Protocol], problems: Problems
) -> m.Case | None:
    before = len(problems.found)
    head = validate(CaseSyntax, node, problems)
    if not isinstance(node, dict):
        return None
    # From the node, not from `head`: the steps are checked even if the head is wrong.
    parts = {part: node[key] for part in _PARTS if (key := find_name(part, node))}
    reading = Reading(protocols, problems)
    reading.whereabouts.start = (head and head.starts_in) or DUT
    reader = StepReader(reading)
    preamble = _read_states(parts, reader)
    lists = {part: reader.steps(parts[part], part) for part in _PARTS[2:] if part in parts}
    control = _read_control(node[key], reader) if (key := find_name("control", node)) else []
    if head and not _ID.fullmatch(head.id):
        problems.add(node, "an id has up to 100 characters and no /", "id")
    if head is None or len(problems.found) > before:
        return None
    if head.keeps:
        if reading.whereabouts.named.keys() - {DUT}:
            problems.add(node, "such a case has only the eNB under test", "keeps")
        _check_that_only_rules_judge(lists["steps"], parts["steps"], problems)
    else:
        _check_that_it_judges(lists["steps"], parts["steps"], problems)
        lists["steps"] = _with_obvious_control(lists["steps"], protocols)
    _check_second_runs(lists, parts, problems)
    preamble += lists.get("preamble", [])
    everything = m.flatten(preamble + lists["steps"] + control)
    acts = [step for step in everything if isinstance(step, m.Act)]
    enbs = [*reading.whereabouts.named, *[PEER] * bool(PEER_VARIABLES.keys() & reading.variables)]
    return m.Case(
        id=f"{head.id}/{row}" if row else head.id,
        title=head.title,
        clause=head.clause,
        requirement=head.requirement or head.title,
        etsi=head.etsi,
        requires=head.requires,
        preamble=preamble,
        steps=lists["steps"],
        control=control,
        finally_=lists.get("finally", []),
        sim_ues=list(dict.fromkeys(act.ue for act in acts if act.ue and act.name == "connect-ue")),
        variables=reading.variables,
        overlay_ies=reading.overlay_ies,
        file=problems.file,
        line=line_of(node),
        group=Path(problems.file).absolute().parent.name,
        other_enbs=tuple(dict.fromkeys(name for name in enbs if name != DUT)),
        keeps=tuple(m.ALL_RULES if e.lower() == m.ALL_RULES else e.upper() for e in head.keeps),
    )


def _read_states(parts: dict[str, Any], reader: StepReader) -> list[m.Step]:
    states = parts.get("ues", {m.DEFAULT_UE: parts.get("ue", "new")})
    if not isinstance(states, dict) or not states or ("ue" in parts and "ues" in parts):
        reader.problems.add(states, "give 'ue: STATE', or 'ues: {name: STATE, ...}'")
        return []
    reader.reading.ues = dict.fromkeys(map(str, states))
    steps: list[m.Step] = []
    for ue, typed in states.items():
        state = find_name(str(typed), STATES)
        if state is None:
            reader.problems.add(typed, f"unknown state '{typed}'{suggestion(str(typed), STATES)}")
        elif STATES[state]:
            steps += reader.steps([step | {"ue": ue} for step in STATES[state]], "ue")
    return steps


def _read_control(typed: Any, reader: StepReader) -> list[m.Step]:
    states = [name for name in STATES if STATES[name]]
    state = find_name(str(typed), states)
    if state is None:
        reader.problems.add(typed, f"unknown state '{typed}'{suggestion(str(typed), states)}")
        return []
    if _CONTROL_UE in reader.reading.ues:
        reader.problems.add(typed, f"with this key, no UE under ues can be named {_CONTROL_UE}")
    reader.reading.ues[_CONTROL_UE] = None
    steps = reader.steps([step | {"ue": _CONTROL_UE} for step in STATES[state]], "control")
    return [replace(s, otherwise="inconclusive") if isinstance(s, m.Expect) else s for s in steps]


def _with_obvious_control(steps: list[m.Step], protocols: dict[str, Protocol]) -> list[m.Step]:
    """A lone request that is ordinary but for a syntax error has the ordinary one as control."""
    sends = [step for step in m.flatten(steps) if isinstance(step, m.Send)]
    if len(sends) != 1 or (send := sends[0]).control or send.raw or not send.has_syntax_error:
        return steps
    procedure = protocols[send.message.protocol].procedure_of[send.message.name]
    ies = without_unknown(send.ies)
    if not (procedure.initiating == send.message.name and procedure.outcomes and _is_plain(ies)):
        return steps
    control = m.Control(replace(send, ies=ies, damage=None, breaks=frozenset()), implied=True)
    return [replace(send, control=control) if step is send else step for step in steps]


def _is_plain(given: Any) -> bool:
    """Whether it leaves every value to the defaults."""
    if isinstance(given, dict | list):
        return all(map(_is_plain, given.values() if isinstance(given, dict) else given))
    return given is MISSING


def _check_second_runs(
    lists: dict[str, list[m.Step]], nodes: dict[str, Any], problems: Problems
) -> None:
    for part, steps in lists.items():
        marked = [step for step in m.flatten(steps) if getattr(step, "twin", False)]
        controlled = any(getattr(step, "control", None) for step in m.flatten(steps))
        if part != "steps" and (marked or controlled):
            problems.add(nodes[part], "control and twin go only with the judged steps", part)
        elif marked and all(isinstance(step, m.Send | m.Act) for step in marked):
            cause = "the twin is checked for nothing: give an expect or a silence 'twin: opposite'"
            problems.add(nodes[part], cause, part)


def _check_that_only_rules_judge(steps: list[m.Step], node: Any, problems: Problems) -> None:
    def demands(step: m.Step) -> bool:
        if isinstance(step, m.Expect):
            return step.otherwise != "inconclusive" or step.twin
        if isinstance(step, m.Send | m.Act):
            return step.twin or bool(getattr(step, "control", None))
        if isinstance(step, UserPlaneStep):
            return step.demands.otherwise != "inconclusive" and step.demands != Demands("any")
        return isinstance(step, m.Silence | m.Count | m.Conclude)

    every = list(m.flatten(steps))
    if any(map(demands, every)):
        cause = (
            "with keeps only the rules judge: wait for a message by await, or by an expect with"
            " 'otherwise: inconclusive', and give no control or twin"
        )
        problems.add(node, cause, "steps")
    elif not any(isinstance(step, m.Await | m.Expect) for step in every):
        problems.add(node, "the steps wait for nothing that a rule could judge: add await", "steps")


def _check_that_it_judges(steps: list[m.Step], node: Any, problems: Problems) -> None:
    if any(isinstance(step, m.Await) for step in m.flatten(steps)):
        problems.add(node, "await judges nothing: name a rule in keeps, or use expect", "steps")
    elif not _ends_with_a_sign_of_life(steps):
        silent = any(map(_is_silence, m.flatten(steps)))
        cause = (
            "silence proves nothing by itself: follow it with a positive control, an expect"
            " with 'otherwise: inconclusive'"
            if silent
            else "the steps check nothing of the eNB under test: add an expect"
        )
        problems.add(node, cause, "steps")


def _is_silence(step: m.Step) -> bool:
    return (
        step.demands.is_silence if isinstance(step, UserPlaneStep) else isinstance(step, m.Silence)
    )


def _ends_with_a_sign_of_life(steps: list[m.Step]) -> bool:
    """Whether every way through has a message from the eNB, after its last silence."""
    recalls = False  # a check, but no sign that the eNB still lives
    for position, step in reversed(list(enumerate(steps))):
        if m.enb_of(step) != DUT:
            continue
        if isinstance(step, m.Either):
            return all(_ends_with_a_sign_of_life(steps[:position] + b) for b in step.branches)
        if _is_silence(step) or (isinstance(step, m.Count) and not step.percent):
            return False
        if isinstance(step, UserPlaneStep) and step.demands.shows_life:
            return True
        if isinstance(step, m.Expect) and step.recalled:
            recalls = True
        elif isinstance(step, m.Expect | m.Count):
            return True
        if isinstance(step, m.Conclude) and step.outcome != "warn":
            return True
    return recalls
