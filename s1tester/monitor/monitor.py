"""Any number of eNBs, each with its associations."""

from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from pkgutil import iter_modules

from s1tester.codec import CodecError, Pdu, Protocol
from s1tester.monitor import events, procedures
from s1tester.monitor.association import Association
from s1tester.monitor.connections import UeLimit
from s1tester.monitor.context import Context, Limits, Shared
from s1tester.monitor.directory import MOST_ENBS, Directory, identity_in
from s1tester.monitor.state import Node, Seen
from s1tester.monitor.step import MessageType, Step
from s1tester.monitor.transport import Transport
from s1tester.monitor.user_plane import UserPlane
from s1tester.profile.model import Enb
from s1tester.results.model import UNDECODABLE

for _module in iter_modules(procedures.__path__):
    import_module(f"{procedures.__name__}.{_module.name}")


@dataclass(slots=True, eq=False)
class Carried:
    """A message as SCTP carried it."""

    side: int  # the sender, as an index into the transport's lists
    frame: int
    time: float
    stream: int
    ppid: int
    data: bytes


class Monitor:
    def __init__(self, limits: Limits, declared: Enb, other_enbs: Iterable[Enb] = ()) -> None:
        self.directory = Directory(declared, other_enbs)
        self.shared = Shared(limits, self.directory)
        self.ue_limit = UeLimit(limits.open_ues)
        self._types: dict[str, dict[str, MessageType]] = {}  # by protocol and name
        self.user_plane: UserPlane | None = None  # set by whoever has GTP-U to be judged
        self.enbs: dict[str, Node] = {}  # by identity, or by address where that is unknown
        self.addresses: dict[str, str] = {}  # of the first S1 association

    def open(self, protocol: Protocol, link: Transport, enb_side: int) -> Association:
        """On X2 `enb_side` does not count: the directory tells which ends are judged."""
        nodes = Node("neighbour", link.addresses[0]), Node("neighbour", link.addresses[1])
        if protocol.name == "s1ap":
            enb, mme = nodes[enb_side], nodes[1 - enb_side]
            self.directory.open_s1(enb, mme)
            if enb.address:
                self.addresses = self.addresses or {"enb": enb.address, "mme": mme.address}
        context = Context(protocol, link, nodes, self.shared)
        return Association(context, self.ue_limit, self._types.setdefault(protocol.name, {}))

    def take(
        self, association: Association, message: Carried, decoded: Pdu | CodecError
    ) -> Step | None:
        """Gives what it has found, unless the message does not decode or is of no known type."""
        context = association.context
        sender, name, identity = context.nodes[message.side], UNDECODABLE, None
        if isinstance(decoded, Pdu):
            name, identity = decoded.name, identity_in(decoded)
        if context.protocol.name == "x2ap":
            if identity:
                self.directory.identify_on_x2(sender, identity)
            self._place_on_x2(context)
            if self.directory.without_s1:
                self._enrol(sender)
        elif sender.judged and (identity or (sender.identity or sender.address) not in self.enbs):
            if identity:
                self.directory.identify_on_s1(sender, identity)
            self._enrol(sender)
        protocol, frame, time = context.protocol.name, message.frame, message.time
        seen = Seen(protocol, name, sender, frame, time, message.stream, message.ppid, message.data)
        step = association.take(seen, decoded)
        if step and self.user_plane:
            self.user_plane.follow(step)
        return step

    def cut(self, association: Association, side: int, frame: int, start: bytes) -> None:
        """Of a message only the start was recorded, if anything."""
        context = association.context
        if context.protocol.name == "x2ap":
            self._place_on_x2(context)
        name = "A message"
        if len(start) > 1 and (procedure := context.protocol.procedures.get(start[1])):
            name = dict(enumerate(procedure.messages)).get(start[0] >> 5) or name
        association.lost(side)
        seen = Seen(context.protocol.name, name, context.nodes[side], frame, 0.0, 0, 0, start)
        events.cut.tell(context, seen)

    def _place_on_x2(self, context: Context) -> None:
        for node in context.nodes:
            self.directory.place_on_x2(node, context.peer(node))

    def _enrol(self, enb: Node) -> None:
        if len(self.enbs) < MOST_ENBS:
            if enb.identity:
                self.enbs.pop(enb.address, None)
            self.enbs[enb.identity or enb.address] = enb
