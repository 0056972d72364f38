"""Gives the monitor the messages of a live run, as the capture reader does those of a file."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from s1tester.checks.breach import Breach
from s1tester.codec import CodecError, Pdu, Protocol
from s1tester.monitor.association import Association
from s1tester.monitor.monitor import Carried, Monitor
from s1tester.monitor.step import Step
from s1tester.monitor.transport import Transport
from s1tester.monitor.user_plane import UserPlane
from s1tester.profile.load import Lab
from s1tester.profile.vocabulary import DUT
from s1tester.results.model import MessageEvent
from s1tester.rules.every_message.standing import is_standing
from s1tester.rules.judge import limits_for, monitor_for
from s1tester.rules.user_plane import UserPlaneRules
from s1tester.runner.connections import MAX_OPEN_REQUESTS, MAX_UES

ENB, TESTER = 0, 1  # the sides of each association. An eNB's name stands in for its address
_LATEST_ANSWER = 20  # times timers.response
_MOST_ASSOCIATIONS = 32  # some of those that are not in use may still await their setup


def live_monitor(lab: Lab) -> Monitor:
    """With room for the largest case, and with patience: a late answer must not count twice."""
    limits = replace(
        limits_for(lab),
        answerable=_LATEST_ANSWER * lab.profile.timers.response,
        open_ues=3 * MAX_UES,
        open_requests=MAX_OPEN_REQUESTS,
    )
    monitor = monitor_for(lab, limits)
    monitor.user_plane = UserPlane()
    return monitor


class Found(NamedTuple):
    association: Association
    step: Step | None  # None if the message does not decode, or is of no known procedure
    breaches: list[Breach]  # of the standing checks


class Feed:
    def __init__(self, monitor: Monitor, protocols: dict[str, Protocol]) -> None:
        self.monitor = monitor
        self.count = 0  # the number of the latest message
        self.count_at_last_case = 0  # a request up to this one is of a case that has ended
        self.tunnels = monitor.user_plane or UserPlane()
        self.packets = UserPlaneRules(self.tunnels, monitor.shared.tallies, monitor.shared.limits)
        self._protocols = protocols
        self._associations: dict[object, Association] = {}

    def take(self, event: MessageEvent, data: bytes, decoded: Pdu | CodecError) -> Found:
        side = ENB if event["sender"] == "enb" else TESTER
        association = self._association_of(event, side)
        self.count += 1
        association.context.link.heard[side] = event["time"]
        message = Carried(side, self.count, event["time"], event["stream"], event["ppid"], data)
        step = self.monitor.take(association, message, decoded)
        shown = (each for each in association.context.found if each.at.frame == self.count)
        return Found(association, step, [each.breach for each in shown if is_standing(each)])

    def lose_messages(self) -> None:
        """Something that an eNB sent was dropped unread."""
        for association in self._associations.values():
            association.lost(ENB)

    def case_ended(self, in_use: list[Association | None]) -> None:
        """Lets go of the associations that have been replaced, and of requests long given up."""
        self.count_at_last_case = self.count
        for key, association in list(self._associations.items()):
            if association in in_use:
                association.expire_requests()
            elif len(self._associations) > _MOST_ASSOCIATIONS:
                self._associations.pop(key).end()

    def end(self, up_until: float | None = None, up: Sequence[object] | None = None) -> None:
        """Of an association that is known to be `up`, by default of all, nothing was missed."""
        self.packets.end()
        associations, self._associations = self._associations, {}
        for association in associations.values():
            if up_until and (up is None or association in up):
                association.context.link.heard[:] = up_until, up_until
            association.end()

    def _association_of(self, event: MessageEvent, side: int) -> Association:
        name = event.get("enb", DUT)
        key = event["protocol"], event.get("association"), name
        if key not in self._associations:
            link = Transport((name, "tester"))
            link.opened_by, link.from_the_start = side, [True, True]
            self._associations[key] = self.monitor.open(self._protocols[key[0]], link, ENB)
        return self._associations[key]
