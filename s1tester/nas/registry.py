"""What the network remembers of its subscribers for the length of a run."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from ipaddress import IPv4Address

from s1tester.errors import InputError
from s1tester.nas import aka, fields
from s1tester.nas.fields import Features, Guti
from s1tester.nas.pco import IpConfiguration
from s1tester.nas.security import CIPHERS, SecurityContext
from s1tester.nas.subscriber import SQN_LIMIT, Sim
from s1tester.text import printable

# The low five bits of SQN are an index on most SIMs (TS 33.102 annex C), so a step skips them.
_SQN_STEP = 32


@dataclass
class Subscriber:
    """Any PDU may be lost, so the network's knowledge has two grades.

    `attached`: the UE may believe itself registered, and is served if it proves its key.
    `confirmed`: the UE has shown that it does, so it can be paged.
    """

    sim: Sim
    guti: Guti
    address: IPv4Address
    sqn: int
    security: SecurityContext | None = field(default=None, repr=False)
    capability: bytes = bytes(2)
    default_bearer: int = 5
    has_ipv4: bool = True  # on its default bearer
    combined: bool = False  # registered for circuit-switched services too
    features: Features = Features.NONE
    attached: bool = False
    confirmed: bool = False

    def detach(self) -> None:
        self.attached = self.confirmed = False


class Registry:
    """A subscriber keeps one GUTI for the whole run, so no lost PDU can leave it with another."""

    def __init__(
        self,
        plmn: str,
        mme_group_id: int,
        mme_code: int,
        sims: Iterable[Sim],
        ciphering: str,
        apn: str,
        ue_address: str,
        configuration: IpConfiguration,
        random: Callable[[int], bytes],
    ) -> None:
        if ciphering not in CIPHERS:
            raise InputError(f"NAS ciphering must be EEA0 or EEA2, not '{printable(ciphering)}'")
        if not (0 <= mme_group_id <= 0xFFFF and 0 <= mme_code <= 0xFF):
            raise InputError("the MME group id must fit in 16 bits, and the MME code in 8")
        self.cipher = CIPHERS[ciphering]
        self.apn = fields.encode_apn(apn)
        self.configuration = configuration
        self.by_imsi: dict[str, Subscriber] = {}
        self.by_m_tmsi: dict[int, Subscriber] = {}
        self._random = random
        home = fields.encode_plmn(plmn)
        # Random, so that an M-TMSI left in a UE by an earlier run is not taken for one of this run.
        first_m_tmsi = 0xC000_0000 | int.from_bytes(random(4)) >> 3
        for index, sim in enumerate(sims):
            if sim.imsi in self.by_imsi:
                raise InputError(f"two SIMs have the IMSI {sim.imsi}")
            guti = Guti(home, mme_group_id, mme_code, first_m_tmsi + index)
            subscriber = Subscriber(sim, guti, _address(ue_address, index), sim.sqn)
            self.by_imsi[sim.imsi] = self.by_m_tmsi[guti.m_tmsi] = subscriber

    def find(self, identity: bytes) -> Subscriber | None:
        """The subscriber named by an EPS mobile identity, be it a GUTI or an IMSI."""
        if guti := Guti.decode(identity):
            found = self.by_m_tmsi.get(guti.m_tmsi)
            return found if found and found.guti == guti else None
        return self.by_imsi.get(fields.decode_imsi(identity) or "")

    def challenge(self, subscriber: Subscriber) -> tuple[aka.Challenge, bytes]:
        """A fresh challenge and its AUTN."""
        subscriber.sqn = (subscriber.sqn + _SQN_STEP) % SQN_LIMIT
        first, second = subscriber.sim.amf
        amf = bytes([first | fields.AMF_SEPARATION_BIT, second])
        challenge = aka.challenge(subscriber.sim, self._random(16))
        return challenge, challenge.autn(subscriber.sqn, amf)


def _address(first: str, index: int) -> IPv4Address:
    try:
        return IPv4Address(first) + index
    except ValueError:
        raise InputError(
            f"the UE address '{printable(first)}' is not an IPv4 address with room for every SIM"
        ) from None
