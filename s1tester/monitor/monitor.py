"""Any number of eNBs, each with its associations."""

from dataclasses import dataclass
from importlib import import_module
from pkgutil import iter_modules

from s1tester.checks.identities import EnbId
from s1tester.codec import CodecError, Pdu, Protocol
from s1tester.monitor import procedures
from s1tester.monitor.association import Association, Shared
from s1tester.monitor.context import Context, Limits
from s1tester.monitor.setup import identity_in
from s1tester.monitor.site import Site
from s1tester.monitor.state import Node, Seen
from s1tester.monitor.step import Step
from s1tester.monitor.transport import Transport
from s1tester.profile.model import Enb
from s1tester.results.model import UNDECODABLE

MOST_ENBS = 4096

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
    def __init__(self, limits: Limits, declared: Enb) -> None:
        self.shared = Shared(limits)
        self.enbs: dict[str, Node] = {}  # by identity, or by address where that is unknown
        self.addresses: dict[str, str] = {}  # of the first S1 association
        self._declared = declared
        self._enb_addresses: dict[str, Site | None] = {}  # None where several eNBs share it

    def open(self, protocol: Protocol, link: Transport, enb_side: int) -> Association:
        """On X2 `enb_side` does not count: an end is judged if its S1 is known."""
        nodes = Node("neighbour", link.addresses[0]), Node("neighbour", link.addresses[1])
        if protocol.name == "s1ap":
            enb, mme = nodes[enb_side], nodes[1 - enb_side]
            enb.party, enb.site, mme.party = "enb", Site(self._declared), "mme"
            if enb.address:
                self.addresses = self.addresses or {"enb": enb.address, "mme": mme.address}
            if len(self._enb_addresses) < MOST_ENBS:
                self._enb_addresses.setdefault(enb.address, enb.site)
        shared = self.shared
        context = Context(protocol, link, nodes, shared.tallies, shared.limits, shared.recent)
        return Association(context, shared)

    def take(
        self, association: Association, message: Carried, decoded: Pdu | CodecError
    ) -> Step | None:
        """Gives what it has found, unless the message does not decode or is of no known type."""
        context = association.context
        sender, name = context.nodes[message.side], UNDECODABLE
        if isinstance(decoded, Pdu):
            name = decoded.name
            if identity := identity_in(decoded):
                self._identify(sender, identity, decoded.protocol)
        if context.protocol.name == "x2ap":
            for node in context.nodes:
                node.party = "enb" if self._is_judged(node, context.peer(node)) else "neighbour"
                if node.judged and not node.identity:
                    node.site = self._enb_addresses.get(node.address) or node.site
        elif sender.judged and len(self.enbs) < MOST_ENBS:
            self._enrol(sender)
        carried = message.frame, message.time, message.stream, message.ppid, message.data
        return association.take(Seen(context.protocol.name, name, sender, *carried), decoded)

    def _identify(self, node: Node, identity: EnbId, protocol: str) -> None:
        """An eNB keeps its site over all its associations."""
        node.identity = str(identity)
        if known := self.enbs.get(node.identity):
            node.site = known.site
        elif protocol == "x2ap" or node.site.id:
            node.site = Site(self._declared) if protocol == "s1ap" else Site()
        node.site.identify(identity)
        if protocol == "s1ap" and (other := self._enb_addresses.get(node.address)):
            alone = other.id in (None, identity)
            self._enb_addresses[node.address] = node.site if alone else None

    def _enrol(self, enb: Node) -> None:
        if enb.identity:
            self.enbs.pop(enb.address, None)
        self.enbs[enb.identity or enb.address] = enb

    def _is_judged(self, node: Node, peer: Node) -> bool:
        """An end of X2 is judged if its S1 has been seen."""
        if node.identity and node.identity in self.enbs:
            return True
        if node.address not in self._enb_addresses:
            return False
        if node.address != peer.address:
            return True
        # Both ends are on one host. The other is surely not that eNB only if its id is known.
        foreign = bool(peer.identity) and not {peer.identity, peer.address} & self.enbs.keys()
        site = self._enb_addresses[node.address]
        return foreign and not node.identity and (site is None or site.id is not None)
