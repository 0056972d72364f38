"""The tester's end of NAS: an MME and its HSS."""

import os
from collections.abc import Callable, Iterable

from s1tester.errors import InputError
from s1tester.nas.dialogue import Dialogue
from s1tester.nas.fields import encode_plmn
from s1tester.nas.messages import preload
from s1tester.nas.pco import IpConfiguration
from s1tester.nas.registry import Registry
from s1tester.nas.subscriber import Sim

__all__ = ["Dialogue", "Network", "preload"]


class Network:
    """Keeps the registrations of a whole run.

    The first SIM gets `ue_address` and the others the addresses after it. `random` gives that
    many random bytes, for RAND and the M-TMSIs.
    """

    def __init__(
        self,
        plmn: str,
        mme_group_id: int,
        mme_code: int,
        sims: Iterable[Sim],
        ciphering: str = "EEA0",
        apn: str = "internet",
        ue_address: str = "10.45.0.2",
        *,
        configuration: IpConfiguration | None = None,
        random: Callable[[int], bytes] = os.urandom,
    ) -> None:
        self._plmn = plmn
        configuration = configuration or IpConfiguration()
        self._registry = Registry(
            plmn, mme_group_id, mme_code, sims, ciphering, apn, ue_address, configuration, random
        )

    def dialogue(self, plmn: str, tac: int, m_tmsi: int | None = None) -> Dialogue:
        """NAS for a new S1 connection, given the TAI and S-TMSI of its Initial UE Message."""
        try:
            encode_plmn(plmn)
        except InputError:
            # The eNB sent these digits. That is for the S1AP checks to report, not a usage error.
            plmn = self._plmn
        return Dialogue(self._registry, plmn, tac, m_tmsi)

    def identity(self, imsi: str) -> int | None:
        """The M-TMSI to page a UE by, or None unless the UE is known to be registered."""
        subscriber = self._registry.by_imsi.get(imsi)
        return subscriber.guti.m_tmsi if subscriber and subscriber.confirmed else None

    def latest_identity(self, imsi: str) -> int | None:
        """The M-TMSI last given to a UE, whether or not it is still registered."""
        subscriber = self._registry.by_imsi.get(imsi)
        return subscriber.guti.m_tmsi if subscriber else None

    def imsi_of(self, m_tmsi: int) -> str | None:
        """Whose M-TMSI this is, whether or not that UE is registered now."""
        subscriber = self._registry.by_m_tmsi.get(m_tmsi)
        return subscriber.sim.imsi if subscriber else None
