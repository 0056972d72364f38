"""The simulated UE's side of authentication."""

from s1tester.nas import aka
from s1tester.nas.fields import AMF_SEPARATION_BIT, EmmCause
from s1tester.nas.keys import derive_kasme
from s1tester.nas.messages import Message, encode
from s1tester.nas.security import NO_KEY
from s1tester.nas.subscriber import Sim


class Usim:
    """`new_key` is the (KSI, KASME) of the last authentication, until it is taken into use."""

    def __init__(self, sim: Sim) -> None:
        self.new_key: tuple[int, bytes] | None = None
        self._sim = sim
        self._sqn = sim.sqn

    def authenticate(self, request: Message, serving_plmn: str) -> bytes:
        """The plain Authentication Response or Failure."""
        autn = request.octets("AUTN")
        challenge = aka.challenge(self._sim, request.octets("RAND"))
        sqn = challenge.sqn_in_autn(autn)
        if sqn is None:
            return _failure(EmmCause.MAC_FAILURE)
        if not autn[6] & AMF_SEPARATION_BIT:
            return _failure(EmmCause.NON_EPS_AUTHENTICATION)
        if sqn <= self._sqn:
            return _failure(EmmCause.SYNCH_FAILURE, challenge.auts(self._sqn))
        self._sqn = sqn
        kasme = derive_kasme(challenge.ck, challenge.ik, serving_plmn, autn)
        self.new_key = request.number("NAS_KSI") & NO_KEY, kasme
        return encode("EMMAuthenticationResponse", RES=challenge.res)


def _failure(cause: EmmCause, auts: bytes | None = None) -> bytes:
    return encode("EMMAuthenticationFailure", EMMCause=cause.to_bytes(), AUTS=auts)
