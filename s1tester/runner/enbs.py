"""What the sessions with the lab's eNBs have in common, and which of them an event is for."""

from typing import TYPE_CHECKING

from s1tester.codec import Pdu
from s1tester.profile.vocabulary import DUT
from s1tester.runner.device import Device
from s1tester.transport import Association, Event, Received

if TYPE_CHECKING:
    from s1tester.nas.mme import Network
    from s1tester.runner.running_case import RunningCase
    from s1tester.runner.session import Session


class Enbs(dict[str, "Session"]):
    """The session with each eNB, by the profile's name for it."""

    def __init__(self) -> None:
        self.running: RunningCase | None = None
        self.network: Network | None = None
        self.sent_count = 0
        # Associations without a setup yet, each with the first message that came too early.
        self.new: dict[Association, str] = {}

    def session_for(self, protocol: str, event: Event) -> "Session":
        if len(self) > 1 and protocol == "s1ap":
            for session in self.values():
                if session.s1.association is event.association:
                    return session
            if isinstance(event, Received) and (other := self._named_in(event)):
                return other
        return self[DUT]

    def _named_in(self, event: Received) -> "Session | None":
        """The other eNB whose S1 Setup Request this is."""
        pdu = self[DUT].s1.protocol.read(event.data)
        device = None
        if isinstance(pdu, Pdu) and pdu.name == "S1SetupRequest":
            device = Device.from_setup(pdu)
        for session in (each for each in self.values() if device and each.name != DUT):
            assert device
            plmns = None, device.global_id["pLMNidentity"], *device.plmns
            cells = session.profile.enb.cells
            if any(cell.plmn in plmns and device.own_cell(cell.id, {}) for cell in cells):
                return session
        return None
