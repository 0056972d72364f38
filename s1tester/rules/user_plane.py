"""What GTP-U packets show (TS 29.281).

UDP leaves no trace of a loss, so a packet that is absent fails nobody. A packet that seems to be
in the wrong tunnel is held for a while, in which the message that explains it may still come.
"""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from s1tester.checks.breach import Breach, Severity
from s1tester.checks.gtpu import Trigger, check_signalling, malformed
from s1tester.gtpu import packets as gtpu
from s1tester.gtpu.flow import TunnelEnd
from s1tester.gtpu.signalling import content_of
from s1tester.monitor.context import EARLY, LOST, Limits, Recent
from s1tester.monitor.state import RuleId
from s1tester.monitor.tally import Tallies, Violation
from s1tester.monitor.tunnels import Tunnel, Use, tunnels_of
from s1tester.monitor.user_plane import Datagram, UserPlane, inner_addresses
from s1tester.rules.declaring import declare

_UP_HEADER = declare("UP-HEADER")
_UP_ECHO = declare("UP-ECHO")
_UP_UNKNOWN_TEID = declare("UP-UNKNOWN-TEID")
_UP_BEARER_TUNNEL = declare("UP-BEARER-TUNNEL")
_RAB_GATEWAY_USED = declare("RAB-GATEWAY-USED")
_X2_PATH_SWITCH_UPLINK = declare("X2-PATH-SWITCH-UPLINK")
# By the message that names a tunnel. The others' rule is that of any bearer.
_USING = {
    "InitialContextSetupRequest": declare("UP-CONTEXT-TUNNEL"),
    "E-RABModifyRequest": _RAB_GATEWAY_USED,
    "PathSwitchRequestAcknowledge": _X2_PATH_SWITCH_UPLINK,
}
# By the message that ends one.
_LEAVING = {
    "UEContextReleaseComplete": declare("CTX-RELEASE-TUNNELS", provable=False),
    "E-RABReleaseResponse": declare("UP-RELEASED-BEARER", provable=False),
    "E-RABModifyResponse": _RAB_GATEWAY_USED,
    "PathSwitchRequestAcknowledge": _X2_PATH_SWITCH_UPLINK,
}
_ANSWERING = {gtpu.ECHO_RESPONSE: _UP_ECHO, gtpu.ERROR_INDICATION: _UP_UNKNOWN_TEID}
_LEAST_GRACE = 0.1  # seconds for which an eNB may still empty its queues
_TOO_MANY_LOST = 3  # packets in a row without their answer
_MOST_HELD = 4096
_MOST_NUMBERS = 16


@dataclass
class _Asked:
    """Packets to an eNB that call for an answer, by their sequence numbers or TEIDs."""

    rule: RuleId
    about: Tunnel
    first: Datagram  # of those since its last answer
    latest: float = 0.0
    unanswered: int = 0
    numbers: deque[int | None] = field(default_factory=lambda: deque(maxlen=_MOST_NUMBERS))


class UserPlaneRules:
    def __init__(self, plane: UserPlane, tallies: Tallies, limits: Limits, skew: float = 0) -> None:
        """`skew` is by how much the clocks of the capture are known to differ."""
        self._plane, self._tallies = plane, tallies
        self._grace = max(limits.in_flight, _LEAST_GRACE) + skew
        self._held: deque[tuple[float, Callable[[], None]]] = deque()
        self._asked = Recent()  # by rule, the eNB's address and the peer's
        self._heard = Recent()  # by an eNB's address, when it last sent GTP-U
        self._came = Recent()  # the addresses and TEIDs of G-PDUs to the eNBs
        self._strays = Recent()  # uplink tunnels that are already held or reported

    def take(self, datagram: Datagram) -> None:
        while self._held and (self._held[0][0] < datagram.time or len(self._held) > _MOST_HELD):
            self._held.popleft()[1]()
        sender = self._plane.latest_at(datagram.source)
        receiver = self._plane.latest_at(datagram.destination)
        if not (sender or receiver):
            return
        try:
            packet = _parsed(datagram)
        except gtpu.MalformedError as error:
            if sender:
                self._report(_UP_HEADER, sender, datagram, malformed(str(error), datagram.data))
            return
        if sender and packet:
            self._tallies.kept(_UP_HEADER, sender.enb)
            self._heard.put(datagram.source, datagram.time)
            self._sent(sender, datagram, packet)
        if receiver and packet and datagram.destination_port == gtpu.PORT:
            self._received(receiver, datagram, packet)

    def end(self) -> None:
        while self._held:
            self._held.popleft()[1]()
        for asked in self._asked.values():
            self._unanswered(asked)

    def _received(self, receiver: Tunnel, datagram: Datagram, packet: gtpu.Packet) -> None:
        if packet.type == gtpu.ECHO_REQUEST and packet.sequence is not None:
            self._ask(_UP_ECHO, receiver, datagram, packet.sequence)
        elif packet.type == gtpu.G_PDU:
            tunnels = self._plane.own(datagram.destination, packet.teid)
            self._came.put((datagram.destination, packet.teid), True)
            if len(tunnels) != 1:
                return
            if not tunnels[0].ended:
                self._plane.users.put(
                    (datagram.destination, inner_addresses(packet.payload)[1]), tunnels[0]
                )
            elif packet.teid and self._is_surely_over(tunnels[0], datagram):
                self._ask(_UP_UNKNOWN_TEID, tunnels[0], datagram, packet.teid)

    def _ask(self, rule: RuleId, about: Tunnel, datagram: Datagram, number: int) -> None:
        key = rule, datagram.destination, datagram.source
        asked = self._asked.get(key) or _Asked(rule, about, datagram)
        if not asked.unanswered:
            asked.about, asked.first = about, datagram
        # A second tap's copy is no second packet.
        asked.unanswered += (
            number not in asked.numbers or datagram.time - asked.latest > self._grace
        )
        asked.numbers.append(number)
        asked.latest = datagram.time
        self._asked.put(key, asked)

    def _sent(self, sender: Tunnel, datagram: Datagram, packet: gtpu.Packet) -> None:
        if packet.type == gtpu.G_PDU:
            self._uplink(sender, datagram, packet)
        elif packet.type in _ANSWERING and not datagram.left_out:
            self._answer(sender, datagram, packet)

    def _answer(self, sender: Tunnel, datagram: Datagram, packet: gtpu.Packet) -> None:
        rule, is_echo = _ANSWERING[packet.type], packet.type == gtpu.ECHO_RESPONSE
        asked = self._asked.get((rule, datagram.source, datagram.destination))
        if is_echo:
            is_known = asked is not None and packet.sequence in asked.numbers
            awaited = asked.numbers[-1] if asked and asked.unanswered and not is_known else None
            trigger = Trigger(sequence=awaited)
        else:
            trigger = Trigger(destination=self._destination_meant(datagram, packet))
            is_known = trigger.destination is not None
        if asked:
            asked.unanswered = 0
        breaches = check_signalling(packet, datagram.source, trigger)
        for breach in breaches:
            # Another sequence number may be that of a request that the capture lacks.
            severity = "warn" if "sequence number" in breach.summary else breach.severity
            self._report(rule, sender, datagram, replace(breach, severity=severity))
        if is_known and not breaches:
            self._tallies.kept(rule, sender.enb)

    def _destination_meant(self, datagram: Datagram, error: gtpu.Packet) -> str | None:
        """Of the G-PDU that an Error Indication is about, if that was seen."""
        with suppress(gtpu.MalformedError):
            teid, address, _ = content_of(error)
            return next((e for e in (address, datagram.source) if (e, teid) in self._came), None)
        return None

    def _unanswered(self, asked: _Asked) -> None:
        if not asked.unanswered:
            return
        first = asked.first
        what = "Echo Request" if asked.rule == _UP_ECHO else "G-PDU for a released bearer"
        heard = self._heard.get(first.destination, 0) > asked.latest + self._grace
        if heard and asked.unanswered >= _TOO_MANY_LOST:
            summary, actual = f"No {what} is answered", f"none to {asked.unanswered} in a row"
            self._broken(asked.rule, asked.about, first, summary, "an answer", actual, "warn")
        else:
            why = f"it has no answer, but UDP may be lost, or {EARLY}"
            self._undecided(asked.rule, asked.about, first, what, why)

    def _uplink(self, sender: Tunnel, datagram: Datagram, packet: gtpu.Packet) -> None:
        tunnels = self._plane.given(datagram.source, (datagram.destination, packet.teid))
        if live := next((each for each in reversed(tunnels) if not each.ended), None):
            if live.use is Use.UPLINK and not live.is_counted:
                live.is_counted = True
                self._tallies.kept(_USING.get(live.named.name, _UP_BEARER_TUNNEL), live.enb)
            return
        if tunnels and not self._is_long_over(tunnels[-1], datagram):
            return
        key = datagram.source, datagram.destination, packet.teid, tunnels[-1] if tunnels else None
        if key in self._strays:
            return
        self._strays.put(key, True)
        if tunnels:
            decide = partial(self._after_the_end, tunnels[-1], datagram)
        else:
            user = self._plane.users.get((datagram.source, inner_addresses(packet.payload)[0]))
            meant = _meant(user, datagram) or _meant(self._sole_own(datagram), datagram)
            decide = partial(self._in_no_tunnel, sender, meant, datagram, sender.context.complete)
        self._held.append((datagram.time + self._grace, decide))

    def _sole_own(self, datagram: Datagram) -> Tunnel | None:
        """The eNB may have taken its own TEID for the gateway's."""
        own = self._plane.own(datagram.source, datagram.teid)
        return own[0] if len(own) == 1 else None

    def _is_long_over(self, tunnel: Tunnel, datagram: Datagram) -> bool:
        return bool(tunnel.ended and 0 < tunnel.ended.time < datagram.time - self._grace)

    def _is_surely_over(self, own: Tunnel, datagram: Datagram) -> bool:
        return self._is_long_over(own, datagram) and not self._doubt(own, datagram.destination)

    def _doubt(self, tunnel: Tunnel, address: str) -> str:
        """Why a tunnel that has ended may be in use again."""
        if tunnel.epoch != tunnel.context.epoch:
            return LOST
        known = self._plane.knows_all_since(address, tunnel.named.time)
        return "" if known else "a UE has come whose tunnels the capture does not show"

    def _is_named_soon(self, datagram: Datagram, but_for: Tunnel | None) -> bool:
        tunnels = self._plane.given(datagram.source, (datagram.destination, datagram.teid))
        return any(e is not but_for and e.named.time < datagram.time + self._grace for e in tunnels)

    def _after_the_end(self, tunnel: Tunnel, datagram: Datagram) -> None:
        assert tunnel.ended
        rule = _LEAVING[tunnel.ended.name]
        if self._is_named_soon(datagram, tunnel):
            return
        if why := self._doubt(tunnel, datagram.source):
            self._undecided(rule, tunnel, datagram, "G-PDU", f"its tunnel had ended, but {why}")
        else:
            summary = f"Uplink data goes to a tunnel that {tunnel.ended.name} has ended"
            actual = (
                f"a G-PDU to {_shown(datagram)} after {datagram.time - tunnel.ended.time:.1f} s"
            )
            self._broken(rule, tunnel, datagram, summary, "no more data", actual)

    def _in_no_tunnel(
        self, sender: Tunnel, meant: Tunnel | None, datagram: Datagram, complete: bool
    ) -> None:
        """`complete`: all of the eNB's UEs were known when the packet came."""
        if self._is_named_soon(datagram, None):
            return
        plane, summary = self._plane, "Uplink data goes to an address and TEID that nobody gave"
        to_a_gateway = datagram.destination in plane.gateways
        if meant and (to_a_gateway or meant.end.teid == datagram.teid):
            rule = _USING.get(meant.named.name, _UP_BEARER_TUNNEL)
            expected = str(meant.end)
            if plane.knows_all_since(datagram.source, meant.named.time):
                self._broken(rule, meant, datagram, summary, expected, _shown(datagram))
                return
        if not to_a_gateway:  # it may be forwarded over an X2 that is not in the capture
            return
        if complete and plane.knows_all_since(datagram.source, 0):
            # It only warns, since an MME that is not in the capture may have given it.
            self._broken(
                _UP_BEARER_TUNNEL, sender, datagram, summary, "a bearer's", _shown(datagram), "warn"
            )
        else:
            why = "the capture does not show who gave its TEID"
            self._undecided(_UP_BEARER_TUNNEL, sender, datagram, "G-PDU", why)

    def _undecided(self, rule: RuleId, about: Tunnel, at: Datagram, name: str, why: str) -> None:
        self._tallies.undecided(
            rule, about.enb, replace(about.named, name=name, frame=at.frame), why
        )

    def _broken(
        self,
        rule: RuleId,
        about: Tunnel,
        datagram: Datagram,
        summary: str,
        expected: str,
        actual: str,
        severity: Severity = "fail",
    ) -> None:
        self._report(
            rule, about, datagram, Breach("answer", summary, expected, actual, (), severity)
        )

    def _report(self, rule: RuleId, about: Tunnel, datagram: Datagram, breach: Breach) -> None:
        """Its chart shows the messages that named and ended the tunnel."""
        at = about.ended or about.named
        evidence = [about.named, at]
        violation = Violation(
            rule, breach, about.enb, at, "", about.ue.serial, evidence, False, datagram.frame
        )
        self._tallies.broken(violation)


def _parsed(datagram: Datagram) -> gtpu.Packet | None:
    """None if what tells is left out."""
    try:
        return gtpu.parse(datagram.data + bytes(datagram.left_out))
    except gtpu.MalformedError as error:
        if datagram.left_out and (len(datagram.data) < 12 or "extension" in str(error)):
            return None
        raise


def _meant(own: Tunnel | None, datagram: Datagram) -> Tunnel | None:
    """The uplink end for the UE that has this end of the eNB's, if all its tunnels are known."""
    if own is None or own.ended or not own.context.is_certain(own.ue):
        return None
    uplinks = [each for each in tunnels_of(own.ue) if each.use is Use.UPLINK and not each.ended]
    if not (own.ue.all_bearers_known and {*own.ue.bearers} <= {each.bearer for each in uplinks}):
        return None
    uplinks.sort(key=lambda each: (each.end.teid == datagram.teid, each.bearer == own.bearer))
    return uplinks[-1] if uplinks else None


def _shown(datagram: Datagram) -> str:
    return str(TunnelEnd(datagram.destination, datagram.teid))
