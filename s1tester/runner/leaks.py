"""Notices that clean-ups have not freed what the cases took, and restarts the eNB in time.

An eNB may confirm each release and still keep the context, and X2 Handover Cancel has no answer at
all. Such a leak shows only when the eNB stops admitting the ordinary handover that it admitted
before, or dies of it.
"""

import math
from collections import defaultdict
from collections.abc import Callable

from s1tester.cases import model as m
from s1tester.cases.patterns import Members
from s1tester.cases.syntax import Requires
from s1tester.checks.breach import Breach, Severity
from s1tester.profile.vocabulary import DUT
from s1tester.results.model import CaseResult, MessageEvent
from s1tester.runner.arrival import Arrival
from s1tester.runner.attempt import Attempt, ending_of
from s1tester.runner.outages import Outage
from s1tester.runner.supervision import Supervision

_REQUEST, _ACKNOWLEDGE = "HandoverRequest", "HandoverRequestAcknowledge"
_REFUSALS = "HandoverFailure", "HandoverPreparationFailure"
_CLEANED_UP = {
    "s1ap": "released S1 handovers",
    "x2ap": "cancelled X2 handovers",
}
_MOST_REPLAYED = 300  # handovers, to see whether their number alone brings the eNB down
_RUNS_OF_A_CASE = 3  # its own, the control's and the twin's


class Leaks:
    def __init__(self, supervision: Supervision, play: Callable[[m.Case], Attempt]) -> None:
        self._supervision, self._session, self._play = supervision, supervision.session, play
        # Each of these is by protocol.
        self._admissions: dict[str, list[float]] = defaultdict(list)  # their times
        self._room: dict[str, int] = {}  # how many the eNB admitted before it ran out
        self._admits_ordinary: dict[str, bool] = {}  # as far as that is known
        self._session.watchers.append(self._note)

    def _note(self, arrival: Arrival) -> None:
        if arrival.message.name == _ACKNOWLEDGE:
            self._admissions[arrival.message.protocol].append(arrival.time)

    def _admitted(self, protocol: str, until: float = math.inf) -> int:
        """Since the eNB started."""
        start = max((each for each in self._session.outages.starts if each < until), default=0)
        return sum(start <= each <= until for each in self._admissions[protocol])

    def make_room(self, case: m.Case) -> None:
        """Restart an eNB that is known to leak, if it could run out during this case."""
        for protocol, room in self._room.items():
            needed = _RUNS_OF_A_CASE * (len(_requests(case, protocol)) + len(case.sim_ues))
            if needed and (used := self._admitted(protocol)) and used + needed > room:
                self._supervision.restart(f"The eNB has room for {room} UEs, and has had {used}.")
                return

    def note_success(self, case: m.Case, result: CaseResult) -> None:
        for protocol in _CLEANED_UP:
            requests = _requests(case, protocol) if result["verdict"] == "pass" else []
            ordinary = all(not (each.ies or each.damage or each.raw) for each in requests)
            if requests and ordinary and _ends_admitted(result, protocol):
                self._admits_ordinary[protocol] = True

    def spoiled(self, case: m.Case, result: CaseResult) -> str:
        """Why the case deserves another run, for which the eNB has room again. Else empty."""
        for protocol in _CLEANED_UP:
            if _requests(case, protocol) and not _ends_admitted(result, protocol):
                begun = self._session.clock.now() - result["duration"]
                if self._admitted(protocol, begun) and (why := self._check(protocol, case, result)):
                    return why
        return ""

    def _check(self, protocol: str, case: m.Case, result: CaseResult) -> str:
        supervision, known = self._supervision, self._admits_ordinary.get(protocol)
        # An eNB that cannot be restarted is asked only until the leak has been reported.
        worth_asking = supervision.can_restart or (known and protocol not in self._room)
        if known is False or not worth_asking or not self._refusal(protocol, result):
            return ""
        self._session.wait_for(lambda: False, self._session.profile.timers.silence)
        if not (refusal := self._refusal(protocol, result)):
            return "The eNB had not yet freed the UEs of earlier cases."
        if self._session.outages.first:
            return ""
        used = self._admitted(protocol)
        actual = f"after {used} of them, the eNB did not admit an ordinary one ({refusal})"
        if not supervision.restart("The eNB no longer admits an ordinary handover."):
            advice = "With actions.restart-enb, the later cases would not suffer from it"
            self._report(protocol, used, f"{actual}. {advice}", case.id)
            return ""
        self._admits_ordinary[protocol] = not self._refusal(protocol, result)
        if not self._admits_ordinary[protocol]:
            return ""
        self._report(protocol, used, f"{actual} until it was restarted", case.id)
        return "The eNB had run out of room, and was restarted."

    def explains(self, outage: Outage, sent: list[MessageEvent], result: CaseResult) -> bool:
        """Whether as many ordinary handovers bring the eNB down as had gone before this outage."""
        requests = [each["protocol"] for each in sent if each["name"] == _REQUEST]
        protocol = requests[-1] if requests else ""
        count = self._admitted(protocol, outage.time) if requests else 0
        if not 1 < count <= _MOST_REPLAYED or self._admits_ordinary.get(protocol) is False:
            return False
        for _ in range(2 * count):  # it may have held contexts that the tester never saw
            if self._refusal(protocol, result) or self._session.outages.first:
                break
        again = self._session.outages.take()
        if again is None or (used := self._admitted(protocol, again.time)) < 2:
            return False
        actual = f"after {used} of them the eNB went down, and did so again with ordinary ones"
        self._report(protocol, used, actual, result["id"], "fail")
        return True

    def _refusal(self, protocol: str, result: CaseResult) -> str:
        """Empty if the eNB admits an ordinary handover. That joins the case's evidence."""
        if not_ready := ending_of(self._supervision.ensure_s1):
            return not_ready.reason
        running, ending, _ = self._play(_ordinary_handover(protocol))
        result["events"] += running.record.events
        self._admits_ordinary |= {} if ending else {protocol: True}
        return ending.reason.rpartition(" got ")[2].rstrip(".") if ending else ""

    def _report(
        self, protocol: str, room: int, actual: str, case: str, severity: Severity = "warn"
    ) -> None:
        self._room[protocol] = min(room, self._room.get(protocol, room))
        summary = f"The eNB leaks the contexts of {_CLEANED_UP[protocol]}"
        breach = Breach("leak", summary, "room for the next UE", actual, (), severity)
        self._session.run_record.find({**breach.finding(), "during": case})


def _requests(case: m.Case, protocol: str) -> list[m.Send]:
    sends = (step for step in case.all_steps() if isinstance(step, m.Send))
    return [step for step in sends if step.message == (protocol, _REQUEST) and step.enb == DUT]


def _ends_admitted(result: CaseResult, protocol: str) -> bool:
    """Whether the eNB acknowledged the case's last Handover Request. So too if there was none."""
    for event in reversed(result["events"]):
        if event["kind"] == "message" and event["protocol"] == protocol and "enb" not in event:
            if event["name"] in (_REFUSALS if event["sender"] == "enb" else (_REQUEST,)):
                return False
            if event["name"] == _ACKNOWLEDGE:
                return True
    return True


def _ordinary_handover(protocol: str) -> m.Case:
    """All of it is a preamble, so that it judges nothing."""
    preamble: list[m.Step] = [
        m.Send(m.Message(protocol, _REQUEST), "ue"),
        m.Expect(m.Message(protocol, _ACKNOWLEDGE), "ue", Members(), Members()),
    ]
    name = "an ordinary handover"
    return m.Case(
        name, name, "", "", [], Requires(), preamble, [], [], [], [], set(), set(), "", 0, ""
    )
