"""Builds what each case would send to a sample eNB, and reports what is wrong and undeclared."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from s1tester.cases import model as m
from s1tester.cases.patterns import MISSING, Equals, Members
from s1tester.cases.variables import LAB_VARIABLES, UE_VARIABLES, Variable
from s1tester.checks.stimulus import Situation, Violation, violations_in
from s1tester.codec import CodecError, Protocol
from s1tester.codec.roles import UeIds
from s1tester.errors import Problem
from s1tester.monitor.state import Ue
from s1tester.profile.load import Lab, protocols_for
from s1tester.profile.model import Profile
from s1tester.runner.connections import Connection, Connections
from s1tester.runner.defaults import Defaults
from s1tester.runner.device import Device, Setting

_PLMN, _ENB_ID, _TAC = "001-01", 0x19B, 1
_FIRST_OVERLAY_ID = 60000
_GIVE_THE_ENB_ID = ("InitialUEMessage", "HandoverRequestAcknowledge", "PathSwitchRequest")
# Which DRB a default RRC command releases is known only from the eNB's Handover Required.
_DEFAULT_FOLLOWS_THE_ENB = ("released-bearer-kept",)
_HANDOVER_TYPES = {"utran": "ltetoutran", "geran": "ltetogeran", "nr": "eps-to-5gs"}


def lint_stimuli(cases: Iterable[m.Case], lab: Lab) -> list[Problem]:
    """Of the lab only the overlays count, so that a case is as right in one lab as in another."""
    protocols = _with_every_overlay_ie(lab)
    found: dict[tuple[str, int, str], Problem] = {}  # once for all the rows that have it
    for case in cases:
        for line, cause in _Rehearsal(case, protocols).problems():
            problem = Problem(case.file, line or case.line, cause, case.id)
            found.setdefault((problem.file, problem.line, cause), problem)
    return sorted(found.values())


def faults_of_each_message(case: m.Case, lab: Lab) -> list[set[str]]:
    """What `breaks` would have to say on each of its judged `send` steps."""
    rehearsal = _Rehearsal(case, lab.protocols)
    for _ in rehearsal.problems():
        pass
    return [rehearsal.faults[id(step)] for step in case.steps if isinstance(step, m.Send)]


def _with_every_overlay_ie(lab: Lab) -> dict[str, Protocol]:
    names = [name for protocol in lab.protocols.values() for name in protocol.overlay_ies]
    ids = {name: number for number, name in enumerate(names, _FIRST_OVERLAY_ID)}
    enb = lab.profile.enb.model_copy(update={"ies": ids})
    return protocols_for(lab.profile.model_copy(update={"enb": enb}), lab.folder)


@cache
def _sample_setting(access: str, allows: tuple[str, ...]) -> Setting:
    cell: dict[str, Any] = {"id": _ENB_ID << 8 | 1, "access": access}
    if access != "open":
        cell["csg-id"] = 1
    for entry, family in (("ciphering", "EEA"), ("integrity", "EIA")):
        cell[entry] = [f"{family}2", *(name for name in allows if name.startswith(family))]
    enb = {
        "cells": [cell],
        "qcis": list(range(1, 10)),
        "emergency-arp": 1,
        "neighbour": {"cell": _ENB_ID + 1 << 8 | 1, "tac": _TAC + 1},
    }
    profile = Profile.model_validate({"enb": enb})
    global_id = {"pLMNidentity": _PLMN, "eNB-ID": {"macroENB-ID": _ENB_ID}}
    device = Device(global_id, "macroENB-ID", _ENB_ID, [(_TAC, [_PLMN])], {})
    return Setting(profile, device, profile.enb.cells[0], "127.0.0.1")


class _Rehearsal:
    """Goes through the steps of a case as if the eNB met each."""

    def __init__(self, case: m.Case, protocols: dict[str, Protocol]) -> None:
        needs = case.requires.cell
        access = needs.access or ("closed" if "cell.csg-id" in case.variables else "open")
        self._case = case
        self._protocols = protocols
        self._setting = _sample_setting(access, tuple(needs.allows))
        self._connections = Connections()
        self._ues: dict[str, Connection] = {}
        self.faults: dict[int, set[str]] = defaultdict(set)  # undeclared, by the step's identity

    def problems(self) -> Iterator[tuple[int, str]]:
        for step in self._case.all_steps():
            if isinstance(step, m.Send) and step.raw is None:
                yield from ((step.line, cause) for cause in self._send(step))
            elif isinstance(step, m.Expect):
                self._receive(step)
            elif isinstance(step, m.Await):
                self._receive(m.Expect(step.messages[0], step.ue, Members(), Members()))
            elif isinstance(step, m.Act) and step.ue and step.name == "trigger-handover":
                target = str(step.values.get("target")).removesuffix("-srvcc")
                self._ue(step.ue).handover_type = _HANDOVER_TYPES.get(target, "intralte")

    def _ue(self, name: str) -> Connection:
        if name not in self._ues:
            self._ues[name] = self._connections.create(name)
        return self._ues[name]

    def _receive(self, step: m.Expect) -> None:
        ue = self._ue(step.ue)
        if step.message.protocol == "s1ap" and step.message.name in _GIVE_THE_ENB_ID:
            ue.s1.ue = Ue(UeIds(ue.s1.first_id, ue.s1.first_id), epoch=0)
        kind = step.ies.members.get("HandoverType") if isinstance(step.ies, Members) else None
        if isinstance(kind, Equals) and isinstance(kind.value, str):
            ue.handover_type = kind.value

    def _send(self, step: m.Send) -> Iterator[str]:
        protocol, ue = self._protocols[step.message.protocol], self._ue(step.ue)
        if step.message == ("s1ap", "HandoverRequest"):
            ue.s1.ue = None
        ies = {name: _without_saved(value) for name, value in step.ies.items()}
        try:
            pdu = Defaults(self._setting, ue, self._resolve).build(protocol, step.message, ies)
            protocol.encode(pdu, unchecked=bool(step.damage and step.damage.unchecked))
        except CodecError as error:
            yield f"{step.message} cannot be encoded: {error}"
            return
        # What depends on a value that the eNB gives can be checked only in a run.
        unknown = {name for name in ies if ies[name] != step.ies[name]}
        found = violations_in(protocol, pdu, step, Situation(self._setting.cell, ue.s1.ids))
        for each in found:
            from_enb = each.name in _DEFAULT_FOLLOWS_THE_ENB and not each.by_case
            if each.name not in step.breaks and unknown.isdisjoint(each.path[:1]) and not from_enb:
                self.faults[id(step)].add(each.name)
                yield _advice(each)
        for name in sorted(step.breaks - {each.name for each in found}) if not unknown else ():
            yield f"'breaks' has {name}, but {step.message} is not wrong in that way"

    def _resolve(self, variable: Variable) -> Any:
        if variable.ue is not None and variable.name == "mme-id":
            return self._ue(variable.ue).s1.ids.mme
        value = self._setting.values.get(variable.name)
        return (LAB_VARIABLES | UE_VARIABLES)[variable.name] if value is None else value


def _without_saved(value: Any) -> Any:
    """A default takes the place of each value that the case saved from the eNB."""
    if isinstance(value, dict):
        return {name: _without_saved(member) for name, member in value.items()}
    if isinstance(value, list):
        return [_without_saved(item) for item in value]
    saved = isinstance(value, Variable) and value.ue is None and value.name not in LAB_VARIABLES
    return MISSING if saved else value


def _advice(violation: Violation) -> str:
    if violation.by_case:
        return f"{violation}; if that is the point, add 'breaks: {violation.name}'"
    place = next(key for key in reversed(violation.path) if isinstance(key, str))
    return f"{violation}; the default does not fit, so give {place} or 'breaks: {violation.name}'"
