"""What the steps that watch the eNB share: the clock of the case, and its judge."""

from s1tester.cases import model as m
from s1tester.cases.patterns import Scope
from s1tester.cases.variables import Variable
from s1tester.runner.arrival import Arrival
from s1tester.runner.endings import NotReachedError
from s1tester.runner.judge import Judge
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session


class Watch:
    def __init__(self, session: Session, running: RunningCase, scope: Scope) -> None:
        self.session = session
        self.running = running
        self.scope = scope
        self.timers = running.timers
        self.judge = Judge(session, running)
        self.boundary = session.clock.now()  # what came before it is not about the latest stimulus
        self.first_judged = 0.0  # the first stimulus that is not of the preamble
        self.mark = self.boundary  # the time of the last step
        self.times: dict[m.Message, float] = {}
        self.stimulus: m.Send | None = None  # the latest message that the case sent
        self.after_action = False
        self._dropped = session.inbox.dropped

    def seconds(self, value: m.Time) -> float:
        return float(self.scope.resolve(value) if isinstance(value, Variable) else value)

    def fits(self, step: m.Expect | m.Silence | m.Count, arrival: Arrival) -> bool:
        return arrival.pdu is None or step.ies.fits(arrival.pdu.ies, self.scope)

    def start(self, step: m.Expect | m.Silence) -> float:
        return self.times.get(step.since, self.mark) if step.since else self.mark

    def check_nothing_lost(self) -> None:
        if self.session.inbox.dropped > self._dropped:
            raise NotReachedError("The eNB sent more than could be read, so messages were lost.")
        if self.running.mailbox.overflowed:
            raise NotReachedError("The tester had no room for all that came for this case.")
