"""A message from the eNB, with what has been worked out about it."""

from dataclasses import dataclass

from s1tester.cases import model as m
from s1tester.checks.breach import Breach
from s1tester.codec import INITIATING, Pdu
from s1tester.codec.roles import ERROR_INDICATION, ue_ids
from s1tester.monitor.reading import blames_no_message
from s1tester.monitor.state import Request
from s1tester.profile.vocabulary import DUT
from s1tester.results.model import MessageEvent
from s1tester.runner.connections import Connection


@dataclass(eq=False)
class Arrival:
    message: m.Message
    pdu: Pdu | None  # None if it does not decode
    stream: int
    time: float
    event: MessageEvent
    breaches: list[Breach]  # emptied once they are reported
    index: int | None = None  # in the record
    connection: Connection | None = None
    request: Request | None = None  # of ours, which it answers
    nas: str = ""  # pycrate's name of the NAS message in it
    ambiguous: bool = False  # it could be the answer to an earlier case
    enb: str = DUT  # the running case's name for the sender
    in_handover: bool = False  # of a relayed handover, and so caused by its Handover Command

    @property
    def is_reply(self) -> bool:
        """Whether it can only have been provoked by something that we sent."""
        pdu = self.pdu
        return pdu is None or pdu.kind != INITIATING or pdu.name == ERROR_INDICATION

    @property
    def may_be_unrelated(self) -> bool:
        """An Error Indication that names no UE, no message and no protocol error."""
        pdu = self.pdu
        if pdu is None or pdu.name != ERROR_INDICATION:
            return False
        return not ue_ids(pdu).any and blames_no_message(pdu)

    def is_for(self, step: m.Expect | m.Silence | m.Send) -> bool:
        return self.enb == step.enb and (self.connection is None or self.connection.name == step.ue)
