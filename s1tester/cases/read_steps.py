"""Reads the steps of a case."""

import re
from dataclasses import replace
from typing import Any

from s1tester.cases import model as m
from s1tester.cases import syntax as s
from s1tester.cases.controls import mended, without_unknown
from s1tester.cases.handover_step import HandoverStep
from s1tester.cases.patterns import Members, Pattern
from s1tester.cases.read_damage import read_damage
from s1tester.cases.read_patterns import PatternReader
from s1tester.cases.read_traffic import TrafficReader
from s1tester.cases.read_values import read_hex, read_value
from s1tester.cases.reading import Reading, is_variable, is_word
from s1tester.cases.variables import Seconds, Variable
from s1tester.codec.containers import IeContainer
from s1tester.codec.roles import ERROR_INDICATION, is_about_a_ue, senders
from s1tester.files.model import Model, parse_duration, validate
from s1tester.files.yaml import Problems, as_node, line_of
from s1tester.profile.model import enb_name
from s1tester.profile.vocabulary import ACTIONS, DUT, UE_ACTIONS
from s1tester.text import find_name, suggestion

_X2_PREFIX = re.compile(r"x2(ap)?\s*[/: ]\s*(?!setup)", re.IGNORECASE)
# Where the standard prints another name than its ASN.1 has.
_PRINTED_NAMES = {
    "DownlinkS1cdma2000tunneling": "DownlinkS1cdma2000tunnelling",
    "UplinkS1cdma2000tunneling": "UplinkS1cdma2000tunnelling",
    "LocationReportFailureIndication": "LocationReportingFailureIndication",
}
RAW = "raw"


class StepReader:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.problems = reading.problems
        self._user_plane = TrafficReader(reading)
        self._seen: set[m.Message] = set()
        self._node: Any = None  # the step that is being read

    def steps(self, node: Any, where: str) -> list[m.Step]:
        if not isinstance(node, list) or not node:
            self.problems.add(node, "expected a list of steps, each starting with '- '", where)
            return []
        read = (self._step(each) for each in node)
        return [
            step for each in read for step in (each if isinstance(each, list) else [each]) if step
        ]

    def _step(self, node: Any) -> m.Step | list[m.Step] | None:
        keys = list(node) if isinstance(node, dict) else []
        kinds = [kind for key in keys if (kind := find_name(key, s.STEP_SYNTAX))]
        if len(kinds) != 1:
            first = next(iter(keys), str(node))
            cause = f"'{first}' is no step{suggestion(first, s.STEP_SYNTAX)}"
            self.problems.add(node, f"{' and '.join(kinds)} are two steps" if kinds else cause)
            return None
        syntax = self._validate(s.STEP_SYNTAX[kinds[0]], node)
        if syntax is None:
            return None
        self.reading.ue = self._ue(getattr(syntax, "ue", None))
        self.reading.unchecked, self._node = False, node
        step: m.Step | list[m.Step] | None = getattr(self, "_" + kinds[0].replace("-", "_"))(syntax)
        return step

    def _validate(self, syntax: type[Model], node: dict[str, Any]) -> Model | None:
        """Goes on without the keys that are wrong, so that one pass tells all that is."""
        before = len(self.problems.found)
        if step := validate(syntax, node, self.problems):
            return step
        wrong = {re.split(r"[.\[]", each.field)[0] for each in self.problems.found[before:]}
        rest = {key: value for key, value in node.items() if not find_name(key, wrong)}
        return validate(syntax, rest, Problems(self.problems.file))

    def _ue(self, node: Any) -> str:
        ues = self.reading.ues
        first = next(iter(ues))
        name = first if node is None else find_name(str(node), ues)
        if name is None:
            self.problems.add(
                node, f"no UE '{node}' is listed under ues{suggestion(str(node), ues)}"
            )
        return name or first

    def _enb(self, typed: str | None, messages: list[m.Message]) -> str:
        """Where the UE is, unless the step says so or its messages are about no UE."""
        about_the_ue = all(
            each.name in (RAW, ERROR_INDICATION)
            or is_about_a_ue(self.reading.protocols[each.protocol], each.name)
            for each in messages
        )
        on_x2 = any(each.protocol == "x2ap" for each in messages)
        enb = self.reading.whereabouts.enb_for(self.reading.ue, typed, about_the_ue and not on_x2)
        if on_x2 and enb != DUT:
            self.problems.add(self._node, "the tester has X2 only with the eNB under test", "enb")
        return enb

    def _message(self, node: Any, sender: str | None) -> m.Message | None:
        typed = str(node).strip()
        prefix = _X2_PREFIX.match(typed)
        typed = typed[prefix.end() :] if prefix else typed
        protocol = self.reading.protocols["x2ap" if prefix or re.match("(?i)x2", typed) else "s1ap"]
        if sender == "mme" and is_word(typed, RAW):
            return m.Message(protocol.name, RAW)
        typed = _PRINTED_NAMES.get(find_name(typed, _PRINTED_NAMES) or "", typed)
        name = find_name(typed, protocol.procedure_of)
        if name is None:
            self.problems.add(
                node, f"unknown message '{node}'{suggestion(typed, protocol.procedure_of)}"
            )
            return None
        if sender == "enb" and sender not in senders(protocol, name):
            self.problems.add(node, f"an eNB never sends {name}; did you mean send?")
        self._seen.add(m.Message(protocol.name, name))
        return m.Message(protocol.name, name)

    def _ies_of(self, message: m.Message) -> IeContainer:
        return IeContainer(self.reading.protocols[message.protocol].ie_table(message.name), 0)

    def _pattern(self, message: m.Message, node: Any, key: str) -> Pattern:
        if node is None:
            return Members()
        return PatternReader(self.reading, key != "prefer").read(self._ies_of(message), node, key)

    def _time(self, node: Any, key: str) -> m.Time | None:
        if node is None:
            return None
        if is_variable(node):
            found = self.reading.variable(node, key)
            if found and not isinstance(found[1], Seconds):
                self.problems.add(node, f"{node} is not a time", key)
            return found[0] if found else 0.0
        try:
            return parse_duration(node)
        except ValueError as error:
            self.problems.add(node, str(error), key)
            return 0.0

    def _since(self, node: Any) -> m.Message | None:
        earlier = set(self._seen)
        message = None if node is None else self._message(node, None)
        if message and message not in earlier:
            self.problems.add(node, f"no earlier step sends or expects {message}", "since")
        return message

    def _send(self, step: s.SendSyntax) -> m.Send | None:
        if (message := self._message(step.send, "mme")) is None:
            return None
        if (message.name == RAW) != (step.hex is not None) or (
            step.hex and (step.ies or step.damage or step.breaks or step.control)
        ):
            self.problems.add(step.send, "octets are sent with 'send: raw' and 'hex', and no IEs")
            return None
        enb = self._enb(step.enb, [message])
        if message.name == RAW:
            if not (octets := read_hex(self.reading, step.hex)):
                self.problems.add(step.hex, "SCTP cannot carry an empty message", "hex")
            return m.Send(message, self.reading.ue, raw=octets, stream=step.stream, enb=enb)
        self.reading.unchecked = bool(step.damage and step.damage.unchecked)
        container = self._ies_of(message)
        ies = {} if step.ies is None else read_value(self.reading, container, step.ies, "ies")
        if not isinstance(ies, dict):
            self.problems.add(step.ies, "expected IEs by name", "ies")
            return None
        damage = (
            read_damage(self.reading, container, step.damage, ies, step.send)
            if step.damage
            else None
        )
        breaks, line = frozenset(step.breaks), line_of(self._node)
        send = m.Send(
            message, self.reading.ue, ies, damage, stream=step.stream, breaks=breaks, line=line
        )
        relay = self.reading.whereabouts.sent(send.ue, enb, str(message))
        send = replace(send, enb=enb, relay=relay)
        control = self._control(send, step.control) if step.control else None
        return replace(send, control=control, twin=bool(step.twin), needs_support=not step.support)

    def _control(self, send: m.Send, given: s.ControlSyntax) -> m.Control:
        self.reading.unchecked, changes, node = False, {}, self._node
        if given.ies is not None:
            changes = read_value(self.reading, self._ies_of(send.message), given.ies, "control.ies")
        ies = mended(without_unknown(send.ies), changes if isinstance(changes, dict) else {})
        if ies == send.ies and not send.damage:
            self.problems.add(node, "it is the same message: say under ies what to mend", "control")
        sound = replace(send, ies=ies, damage=None, breaks=frozenset())
        if given.then is None:
            return m.Control(sound)
        # Its steps are about the UE of the message, unless they name another.
        ues, places = self.reading.ues, dict(self.reading.whereabouts.places)
        self.reading.ues = {send.ue: None} | ues
        then = self.steps(given.then, "control.then")
        self.reading.ues, self.reading.whereabouts.places = ues, places
        return m.Control(sound, then)

    def _expect(self, step: s.ExpectSyntax) -> m.Expect | None:
        since = self._since(step.since)
        if (message := self._message(step.expect, "enb")) is None:
            return None
        if step.at is not None and (step.within is not None or step.not_before is not None):
            self.problems.add(step.at, "give either at, or within and not-before")
        within = self._time(step.within, "within")
        not_before = self._time(step.not_before, "not-before")
        if isinstance(within, float) and isinstance(not_before, float) and 0 < within < not_before:
            self.problems.add(step.within, "no time is both within this and after not-before")
        enb = self._enb(step.enb, [message])
        self.reading.whereabouts.expected(self.reading.ue, enb, str(message))
        return m.Expect(
            message,
            self.reading.ue,
            self._pattern(message, step.ies, "ies"),
            self._pattern(message, step.prefer, "prefer"),
            within,
            not_before,
            self._time(step.at, "at"),
            since,
            step.stream,
            step.otherwise,
            step.if_missing,
            self._nas(step.nas, [message]),
            if_refused=step.if_refused,
            twin=bool(step.twin),
            enb=enb,
        )

    def _nas(self, name: str | None, messages: list[m.Message]) -> str:
        carrier = "InitialUEMessage" if name in s.FIRST_NAS_MESSAGES else "UplinkNASTransport"
        if name and [message.name for message in messages] != [carrier]:
            self.problems.add(self._node, f"this goes only with {carrier}", "nas")
        return s.NAS_MESSAGES[name] if name else ""

    def _await(self, step: s.AwaitSyntax) -> m.Await | None:
        if not step.await_:
            self.problems.add(self._node, "name a message", "await")
        messages = [message for node in step.await_ if (message := self._message(node, "enb"))]
        return m.Await(messages, self.reading.ue) if messages else None

    def _recall(self, step: s.RecallSyntax) -> m.Expect | None:
        message = self._message(step.recall, "enb")
        if message and message != ("s1ap", "S1SetupRequest"):
            self.problems.add(step.recall, "only S1SetupRequest can be recalled")
        if message is None:
            return None
        ies, prefer = (self._pattern(message, getattr(step, key), key) for key in ("ies", "prefer"))
        return m.Expect(message, self.reading.ue, ies, prefer, recalled=True)

    def _silence(self, step: s.SilenceSyntax) -> m.Silence:
        since = self._since(step.since)
        named = [node for node in step.silence if not is_word(node, "any")]
        messages = [message for node in named if (message := self._message(node, "enb"))]
        if step.ies is not None and len(named) != 1:
            self.problems.add(step.ies, "ies needs the silence of exactly one message")
        if step.for_ is not None and step.beyond is not None:
            self.problems.add(step.beyond, "give either for or beyond")
        ies = self._pattern(messages[0], step.ies, "ies") if messages else Members()
        duration, beyond = self._time(step.for_, "for"), self._time(step.beyond, "beyond")
        if step.twin and len(named) != len(step.silence):
            self.problems.add(self._node, "name the messages that the twin must show", "twin")
        messages = messages if len(named) == len(step.silence) else []
        return m.Silence(
            messages,
            self.reading.ue,
            ies,
            duration,
            beyond,
            since,
            step.otherwise,
            self._nas(step.nas, messages),
            bool(step.twin),
            self._enb(step.enb, messages),
        )

    def _count(self, step: s.CountSyntax) -> m.Count | None:
        if (message := self._message(step.count, "enb")) is None:
            return None
        ies = self._pattern(message, step.ies, "ies")
        return m.Count(message, ies, step.of, step.percent, step.confidence, step.otherwise)

    def _either(self, step: s.EitherSyntax) -> m.Either | None:
        if not isinstance(step.either, list) or len(step.either) < 2:
            self.problems.add(step.either, "either takes two or more lists of steps")
            return None
        before = len(self.problems.found)
        nodes = ([node] if isinstance(node, dict) else node for node in step.either)
        whereabouts, branches, ends = self.reading.whereabouts, [], []
        start = whereabouts.places
        for node in nodes:
            whereabouts.places = dict(start)
            branches.append(self.steps(node, "either"))
            ends.append(whereabouts.places)
        whereabouts.places = ends[0]  # the steps that follow are written for the first branch
        if len(self.problems.found) > before:
            return None
        others = [branch[0] for branch in branches if not isinstance(branch[0], m.Expect)]
        if len(others) > 1 or not all(isinstance(first, m.Silence) for first in others):
            cause = "each branch begins with expect, except that one may begin with silence"
            self.problems.add(step.either, cause)
        firsts = [branch[0] for branch in branches if isinstance(branch[0], m.Expect)]
        if any(each.recalled for each in firsts):
            self.problems.add(step.either, "no branch begins with recall: use one-of in its ies")
        if any(each.if_missing not in (None, firsts[0].if_missing) for each in firsts[1:]):
            self.problems.add(
                step.either, "if nothing comes, only the first branch's if-missing counts"
            )
        return m.Either(branches)

    def _action(self, step: s.ActionSyntax) -> m.Act:
        own = step.action not in ACTIONS
        choices = {} if own else ACTIONS[step.action][1]
        values: dict[str, str | Variable] = {key: each[0] for key, each in choices.items() if each}
        if not isinstance(step.with_, dict | None):
            self.problems.add(step.with_, "expected keys with values", "with")
        for typed, node in step.with_.items() if isinstance(step.with_, dict) else ():
            key = (
                typed
                if own and re.fullmatch(r"[A-Za-z][\w-]*", typed)
                else find_name(typed, choices)
            )
            if key is None:
                self.problems.add(
                    typed, f"unknown value '{typed}'{suggestion(typed, choices)}", "with"
                )
            else:
                values[key] = self._action_value(node, choices.get(key, ()), f"with.{key}")
        for key in choices.keys() - values.keys():
            self.problems.add(self._node, f"{step.action} needs 'with: {{{key}: ...}}'")
        on_ue = step.action in UE_ACTIONS or step.ue is not None
        ue, whereabouts = self.reading.ue if on_ue else None, self.reading.whereabouts
        enb = whereabouts.enb_for(self.reading.ue, step.enb, on_ue)
        if step.action == "connect-ue":
            whereabouts.expected(self.reading.ue, enb, "InitialUEMessage")
        elif step.action == "move-ue" and "to" in values:
            try:
                values["to"] = whereabouts.enb_for("", enb_name(values["to"]), False)
            except ValueError as error:
                self.problems.add(self._node, str(error), "with.to")
        return m.Act(step.action, ue, values, bool(step.twin), enb)

    def _handover(self, step: s.HandoverSyntax) -> list[m.Step]:
        ue, node, target = self.reading.ue, self._node, step.handover
        handover, place = HandoverStep(step, self.problems), self.reading.whereabouts.of(ue)
        begins = "HandoverRequired" in handover.messages
        source = place.enb if begins else place.source
        if not source or source == target:
            cause = f"the UE is at {target} already" if source else "no handover has begun"
            self.problems.add(node, cause, "handover")
            return []
        nodes = [as_node(each, line_of(node)) for each in handover.steps(ue, source, target)]
        steps = self.steps(nodes, "handover") if nodes else []
        if relay := self.reading.whereabouts.of(ue).relay:
            relay.passes_status_on &= not handover.holds_status_back
            relay.forwards_indirectly |= step.forwarding == "indirect"
        return steps

    def _action_value(self, node: Any, choices: tuple[str, ...], where: str) -> str | Variable:
        if is_variable(node) and not choices:
            found = self.reading.variable(node, where)
            return found[0] if found else ""
        value = find_name(str(node), choices) if choices else str(node)
        if value is None or not isinstance(node, str) or "\0" in node:
            self.problems.add(
                node, f"unknown choice '{node}'{suggestion(str(node), choices)}", where
            )
        return value or ""

    def _traffic(self, step: s.TrafficSyntax) -> m.Step:
        return self._user_plane.traffic(step, self._node)

    def _stop_traffic(self, step: s.StopTrafficSyntax) -> m.Step:
        return self._user_plane.stop(step, self._node)

    def _gtpu(self, step: s.GtpuSyntax) -> m.Step:
        return self._user_plane.message(step, self._node)

    def _wait(self, step: s.WaitSyntax) -> m.Wait:
        return m.Wait(self._time(step.wait, "wait") or 0.0)

    def _connect(self, step: s.ConnectSyntax) -> m.ConnectX2:
        return m.ConnectX2()

    def _fail(self, step: s.FailSyntax) -> m.Conclude:
        return m.Conclude("fail", step.fail)

    def _warn(self, step: s.WarnSyntax) -> m.Conclude:
        return m.Conclude("warn", step.warn)

    def _inconclusive(self, step: s.InconclusiveSyntax) -> m.Conclude:
        return m.Conclude("inconclusive", step.inconclusive)
