"""Carries NAS for every UE that connects, and finds out which of them are the case's."""

import contextlib
import os
from collections.abc import Callable
from typing import TYPE_CHECKING

from s1tester.codec import Pdu
from s1tester.errors import InputError
from s1tester.runner.arrival import Arrival
from s1tester.runner.connections import Connection
from s1tester.runner.device import Setting
from s1tester.runner.endings import NotReachedError
from s1tester.runner.other_ues import DOWNLINK_NAS, serve
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session

if TYPE_CHECKING:
    from s1tester.nas.mme import Network

_NAMED_BY_S_TMSI = ("service-request", "control-plane-service-request")
_MAX_UNIDENTIFIED = 1000


def open_network(setting: Setting, random: Callable[[int], bytes] = os.urandom) -> "Network | None":
    """Also for a profile without SIMs: a passing phone must still be told to go elsewhere."""
    try:
        return _network(setting, random)
    except InputError:
        if setting.profile.sims:
            raise
        return None  # such as a PLMN with impossible digits, which then stops no case


def _network(setting: Setting, random: Callable[[int], bytes]) -> "Network":
    from s1tester.nas.mme import Network
    from s1tester.nas.pco import IpConfiguration
    from s1tester.nas.subscriber import Sim

    profile, mme = setting.profile, setting.profile.mme
    sims = [
        Sim(
            sim.imsi,
            sim.k.get_secret_value(),
            sim.opc.get_secret_value() if sim.opc else None,
            sim.op.get_secret_value() if sim.op else None,
            sim.algorithm,
            sim.amf.to_bytes(2),
            sim.sqn,
        )
        for sim in profile.sims
    ]
    plmn = setting.values["mme.plmn"]
    address = setting.values["mme.address"]
    gateway = () if "/" in address else tuple(address.split("+"))  # with "/" it is a bit string
    return Network(
        plmn,
        mme.group_id,
        mme.code,
        sims,
        mme.nas_ciphering,
        mme.apn,
        mme.ue_address,
        configuration=IpConfiguration(tuple(mme.dns), mme.mtu, gateway),
        random=random,
    )


class NasTransport:
    def __init__(self, session: Session) -> None:
        self._session = session

    def receive(self, connection: Connection, arrival: Arrival, pdu: Pdu) -> None:
        session, running = self._session, self._session.running
        if pdu.name == "InitialUEMessage" and session.network:
            area, s_tmsi = pdu.get("TAI") or {}, pdu.get("S-TMSI")
            m_tmsi = int(s_tmsi["m-TMSI"], 16) if s_tmsi else None
            connection.dialogue = session.network.dialogue(
                area.get("pLMNidentity", ""), area.get("tAC", 0), m_tmsi
            )
            if running and session.role and len(running.unidentified) < _MAX_UNIDENTIFIED:
                running.unidentified[connection] = arrival
        nas = connection.dialogue
        answers = nas.receive(bytes.fromhex(pdu.get("NAS-PDU") or "")) if nas else []
        arrival.nas = nas.last_message if nas else ""
        if running and connection in running.unidentified:
            self._identify(running, connection)
        owned = session.is_the_cases(connection)
        with contextlib.suppress(NotReachedError):
            for answer in answers if not (connection.releasing or connection.released) else ():
                session.send(DOWNLINK_NAS, connection, {"NAS-PDU": answer.hex()}, aside=not owned)
        if not owned:
            serve(session, connection, pdu)

    def _identify(self, running: RunningCase, connection: Connection) -> None:
        """A UE is the case's once NAS has shown its IMSI."""
        nas, first = connection.dialogue, running.unidentified[connection]
        assert nas and first.pdu
        names = [ue for ue in running.case.sim_ues if running.imsis[ue] == nas.imsi]
        if nas.state == "finished" and nas.problem:  # turned away: it will attach anew
            # A service request always has an S-TMSI. If the eNB dropped it, we cannot know whose.
            nameless = nas.request in _NAMED_BY_S_TMSI and "S-TMSI" not in first.pdu.ies
            names = running.case.sim_ues[:1] if nameless and len(running.case.sim_ues) == 1 else []
        if not names:
            return
        del running.unidentified[connection]
        self._session.connections.served.pop(connection, None)
        running.adopt(connection, names[0])
        ids = connection.s1.ids
        for event in running.record.events[first.index or 0 :]:
            if event["kind"] != "message" or event.get("enb") != first.event.get("enb"):
                continue
            if event["ies"].get("eNB-UE-S1AP-ID") == ids.enb:
                event["phase"], event["ue"] = running.record.phase, names[0]
        running.deliver(first)
