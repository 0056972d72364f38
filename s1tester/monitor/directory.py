"""Who is who: the eNBs by their ids and addresses, and which ends of X2 are theirs."""

from collections.abc import Iterable, Iterator

from s1tester.checks.identities import CELL_BITS, ENB_ID_BITS, EnbId, enb_id
from s1tester.codec import Pdu
from s1tester.monitor.site import Site
from s1tester.monitor.state import Node
from s1tester.profile.model import Enb

MOST_ENBS = 4096


def identity_in(pdu: Pdu) -> EnbId | None:
    """The sender's Global eNB ID, if this is its setup message."""
    if pdu.name not in ("S1SetupRequest", "X2SetupRequest", "X2SetupResponse"):
        return None
    return enb_id(pdu.get("Global-ENB-ID") or pdu.get("GlobalENB-ID"))


class Directory:
    """An end of X2 is judged if it has S1 too. A capture's reader announces all S1 beforehand."""

    def __init__(self, declared: Enb, other_enbs: Iterable[Enb]) -> None:
        self.sites: dict[EnbId, Site] = {}  # of the eNBs that have S1
        self.latest: dict[EnbId, Node] = {}  # the end of each one's latest S1 Setup
        self.without_s1 = False  # there is only X2, so both of its ends are judged
        self._declared, self._other_enbs = declared, list(other_enbs)
        self._by_address: dict[str, Site | None] = {}  # None where several eNBs share it
        self._enb_addresses: dict[str, bool] = {}  # whether an id is known for it
        self._mme_addresses: set[str] = set()
        self._s1_ends: set[tuple[EnbId, str]] = set()  # each eNB with each of its addresses

    def announce_setup(self, address: str, request: Pdu) -> None:
        if identity := identity_in(request):
            self._keep(Site(self._declared), identity, address)

    def announce_s1(self, enb_address: str, mme_address: str) -> None:
        if len(self._enb_addresses) < MOST_ENBS and len(self._mme_addresses) < MOST_ENBS:
            self._enb_addresses.setdefault(enb_address, False)
            self._mme_addresses.add(mme_address)

    def open_s1(self, enb: Node, mme: Node) -> None:
        enb.becomes("enb")
        mme.becomes("mme")
        enb.site = Site(self._declared)
        mme.enb = enb
        self.announce_s1(enb.address, mme.address)
        if len(self._by_address) < MOST_ENBS:
            self._by_address.setdefault(enb.address, enb.site)

    def identify_on_s1(self, enb: Node, identity: EnbId) -> None:
        """An eNB keeps its site over all its associations."""
        enb.identity = str(identity)
        enb.site = self._keep(
            Site(self._declared) if enb.site.id else enb.site, identity, enb.address
        )
        if identity in self.sites:
            self.latest[identity] = enb
        if other := self._by_address.get(enb.address):
            self._by_address[enb.address] = enb.site if other.id in (None, identity) else None

    def identify_on_x2(self, node: Node, identity: EnbId) -> None:
        node.identity = str(identity)
        site = None if self._is_an_mmes(node.address, identity) else self.sites.get(identity)
        node.site = site or (Site(self._declared) if self.without_s1 else Site())
        node.site.identify(identity)

    def place_on_x2(self, node: Node, peer: Node) -> None:
        node.becomes("enb" if self.without_s1 or self._has_s1(node, peer) else "neighbour")
        if node.judged and not node.identity:
            node.site = self._by_address.get(node.address) or node.site

    def owners_of(self, plmn: str, cell: int) -> Iterator[EnbId]:
        """The eNBs with S1 whose ids begin this cell's."""
        for bits in sorted({*ENB_ID_BITS.values()}):
            if (identity := EnbId(plmn, cell >> CELL_BITS - bits, bits)) in self.sites:
                yield identity

    def _keep(self, new: Site, identity: EnbId, address: str) -> Site:
        site = self.sites.get(identity, new)
        for other in self._other_enbs:
            if any(identity.owns(cell.id) for cell in other.cells):
                site.declared = other
        site.identify(identity)
        if len(self.sites) < MOST_ENBS and len(self._enb_addresses) < MOST_ENBS:
            self.sites[identity], self._enb_addresses[address] = site, True
            self._s1_ends.add((identity, address))
        return site

    def _is_an_mmes(self, address: str, identity: EnbId) -> bool:
        """Then a tester plays the neighbour, perhaps under the id of a real eNB."""
        return address in self._mme_addresses and (identity, address) not in self._s1_ends

    def _is_known(self, node: Node) -> bool:
        return node.site.id is not None and self.sites.get(node.site.id) is node.site

    def _has_s1(self, node: Node, peer: Node) -> bool:
        if node.identity and self._is_known(node):
            return True
        if node.address not in self._enb_addresses:
            return False
        if node.address != peer.address:
            return True
        # Both ends are on one host. The other is surely not that eNB only if its id is known.
        foreign = bool(peer.identity) and not self._is_known(peer)
        return foreign and not node.identity and self._enb_addresses[node.address]
