"""At which eNB each UE is, at the step of a case that is being read."""

from dataclasses import dataclass, field, replace

from s1tester.cases.model import Relay
from s1tester.profile.vocabulary import DUT

_ARRIVALS = "HandoverNotify", "InitialUEMessage"
_RELAYED_TO_SOURCE = "HandoverCommand", "HandoverPreparationFailure"


@dataclass(frozen=True)
class Place:
    enb: str
    source: str = ""  # of its latest handover
    target: str = ""  # likewise, once a Handover Request has gone to another eNB
    relay: Relay | None = None


@dataclass
class Whereabouts:
    start: str = DUT
    places: dict[str, Place] = field(default_factory=dict)  # by UE
    named: dict[str, None] = field(default_factory=dict)  # the eNBs, in order

    def of(self, ue: str) -> Place:
        return self.places.get(ue) or Place(self.start)

    def enb_for(self, ue: str, typed: str | None, about_the_ue: bool) -> str:
        enb = typed or (self.of(ue).enb if about_the_ue else DUT)
        self.named[enb] = None
        return enb

    def expected(self, ue: str, enb: str, message: str) -> None:
        if message in _ARRIVALS:
            self.places[ue] = replace(self.of(ue), enb=enb)
        elif message == "HandoverRequired":
            self.places[ue] = Place(enb, source=enb, relay=Relay())

    def sent(self, ue: str, enb: str, message: str) -> Relay | None:
        """The handover to which the message belongs, if it passes on what the other eNB said."""
        place = self.of(ue)
        if place.relay is None:
            return None
        if message == "HandoverRequest" and enb != place.source and place.enb == place.source:
            self.places[ue] = replace(place, target=enb)
            return place.relay
        if message == "MMEStatusTransfer" and enb == place.target:
            place.relay.passes_status_on &= place.enb == place.target  # after the UE: one more
            return place.relay
        return place.relay if message in _RELAYED_TO_SOURCE and place.target else None
