"""The MME's side of an attach, from the request to the Attach Accept.

identity (if need be) -> authentication -> security mode -> ESM information (if the UE asks)

Every attach is authenticated afresh, so it never matters what context the UE arrives with.
"""

from dataclasses import dataclass
from typing import NoReturn

from s1tester.nas import downlink, fields
from s1tester.nas.aka import Challenge
from s1tester.nas.fields import EmmCause
from s1tester.nas.keys import KeyChain, derive_kasme
from s1tester.nas.messages import Message, NasError, decode, encode
from s1tester.nas.registry import Registry, Subscriber
from s1tester.nas.security import DOWNLINK, EIA2, NO_KEY, Header, SecurityContext

KEYS_DIFFER = "the SIM keys in the profile probably differ from those of the UE"
_MOST_CHALLENGES = 3


class AttachFailedError(NasError):
    """The attach cannot go on. `answer` tells the UE so."""

    def __init__(self, problem: str, answer: bytes) -> None:
        super().__init__(problem)
        self.answer = answer


def _give_up(problem: str, cause: EmmCause = EmmCause.NETWORK_FAILURE) -> NoReturn:
    # The default cause lets a UE try again, where most others bar it until a power cycle.
    raise AttachFailedError(problem, downlink.reject("EMMAttachReject", cause))


@dataclass(frozen=True)
class _Authentication:
    subscriber: Subscriber
    challenge: Challenge
    autn: bytes


class Attach:
    """`awaited` is the uplink message that comes next; it is empty once the UE can be accepted."""

    def __init__(self, registry: Registry, plmn: str, tac: int, request: Message) -> None:
        self.imsi: str | None = None
        self.subscriber: Subscriber | None = None
        self.security: SecurityContext | None = None
        self.keys: KeyChain | None = None
        self.awaited = "EMMIdentityResponse"
        self._registry, self._plmn, self._tac, self._request = registry, plmn, tac, request
        self._connectivity = decode(request.octets("ESMContainer"), uplink=True)
        if self._connectivity.name != "ESMPDNConnectivityRequest":
            raise NasError("an Attach Request does not ask for a PDN connection")
        if len(request.octets("UENetCap")) < 2:
            raise NasError("an Attach Request does not list the UE's algorithms")
        self._capability = fields.security_capability(
            request.octets("UENetCap"), request.octets("MSNetCap")
        )
        # The new key set must not take the number of the one that the UE holds.
        held = request.number("NAS_KSI") & NO_KEY
        self._ksi = 0 if held == NO_KEY else (held + 1) % NO_KEY
        self._apn = self._connectivity.octets("APN")
        self._authentication: _Authentication | None = None
        self._challenges = 0

    def start(self, proven: Subscriber | None) -> list[bytes]:
        """`proven` is the subscriber whose key protected the request, if any did."""
        identity = self._request.octets("EPSID")
        if fields.identity_type(identity) == fields.IDENTITY_IMEI:
            _give_up("the UE attaches without a SIM", EmmCause.IMEI_NOT_ACCEPTED)
        if imsi := proven.sim.imsi if proven else fields.decode_imsi(identity):
            return self._identified(imsi)
        return [downlink.identity_request()]

    def receive(self, message: Message, verified: bool) -> list[bytes] | None:
        """The answers, or None if the message is not the next of this attach."""
        match self.awaited, message.name, self._authentication:
            case "EMMIdentityResponse", "EMMIdentityResponse", _:
                imsi = fields.decode_imsi(message.octets("ID"))
                return self._identified(imsi or _give_up("the UE does not give its IMSI"))
            case "EMMAuthenticationResponse", "EMMAuthenticationResponse", _Authentication() as run:
                return self._command_security(run, message.octets("RES"))
            case "EMMAuthenticationResponse", "EMMAuthenticationFailure", _Authentication() as run:
                return self._resynchronise(run, message)
            case "EMMSecurityModeComplete", "EMMSecurityModeReject", _:
                cause = message.number("EMMCause")
                _give_up(f"the UE rejects the NAS security mode with EMM cause {cause}")
            case "EMMSecurityModeComplete", "EMMSecurityModeComplete", _ if verified:
                return self._secured()
            case "ESMInformationResponse", "ESMInformationResponse", _ if verified:
                self._apn = message.octets("APN") or self._apn
                self.awaited = ""
                return []
        return None

    def accept(self, subscriber: Subscriber, bearer_id: int, qci: int) -> bytes:
        """The plain Attach Accept. From here on the UE may believe itself registered."""
        subscriber.attached = True
        subscriber.default_bearer = bearer_id
        bearer = downlink.activate_default_bearer(
            self._connectivity, bearer_id, qci, self._apn or self._registry.apn, subscriber.address
        )
        return downlink.attach_accept(self._request, self._plmn, self._tac, subscriber.guti, bearer)

    def _identified(self, imsi: str) -> list[bytes]:
        self.imsi = imsi
        self.subscriber = self._registry.by_imsi.get(imsi)
        if self.subscriber is None:
            # This cause sends a passing phone back to its own network and leaves its SIM valid.
            _give_up(
                f"unknown IMSI {imsi}: the profile has no such SIM", EmmCause.NO_SUITABLE_CELLS
            )
        self.subscriber.confirmed = False
        ciphers, integrity = self._capability[:2]
        if not fields.has_algorithm(integrity, EIA2):
            _give_up("the UE does not offer EIA2, the only NAS integrity algorithm of the tester")
        if not fields.has_algorithm(ciphers, self._registry.cipher):
            _give_up(f"the UE does not offer EEA{self._registry.cipher}, the profile's NAS cipher")
        return self._authenticate(self.subscriber)

    def _authenticate(self, subscriber: Subscriber) -> list[bytes]:
        challenge, autn = self._registry.challenge(subscriber)
        self._authentication = _Authentication(subscriber, challenge, autn)
        self._challenges += 1
        self.awaited = "EMMAuthenticationResponse"
        return [
            encode("EMMAuthenticationRequest", NAS_KSI=self._ksi, RAND=challenge.rand, AUTN=autn)
        ]

    def _resynchronise(self, run: _Authentication, failure: Message) -> list[bytes]:
        cause = failure.number("EMMCause")
        if cause == EmmCause.MAC_FAILURE:
            _give_up(f"IMSI {self.imsi} reports a MAC failure in authentication: {KEYS_DIFFER}")
        if cause != EmmCause.SYNCH_FAILURE:
            _give_up(f"IMSI {self.imsi} refuses authentication with EMM cause {cause}")
        sqn = run.challenge.sqn_in_auts(failure.octets("AUTS"))
        if sqn is None:
            _give_up(f"IMSI {self.imsi} asks to resynchronise with a wrong MAC: {KEYS_DIFFER}")
        if self._challenges >= _MOST_CHALLENGES:
            _give_up(f"IMSI {self.imsi} refuses the sequence number even after resynchronisation")
        run.subscriber.sqn = sqn
        return self._authenticate(run.subscriber)

    def _command_security(self, run: _Authentication, res: bytes) -> list[bytes]:
        if not run.challenge.accepts(res):
            problem = f"IMSI {self.imsi} answers authentication with a wrong RES: {KEYS_DIFFER}"
            raise AttachFailedError(problem, encode("EMMAuthenticationReject"))
        run.subscriber.detach()
        kasme = derive_kasme(run.challenge.ck, run.challenge.ik, self._plmn, run.autn)
        self.security = SecurityContext(kasme, self._ksi, self._registry.cipher, DOWNLINK)
        self.awaited = "EMMSecurityModeComplete"
        command = encode(
            "EMMSecurityModeCommand",
            NASSecAlgo=bytes([self._registry.cipher << 4 | EIA2]),
            NAS_KSI=self._ksi,
            UESecCap=self._capability,
        )
        return [self.security.protect(command, Header.NEW_INTEGRITY)]

    def _secured(self) -> list[bytes]:
        assert self.subscriber and self.security
        self.subscriber.security = self.security
        self.subscriber.capability = self._capability
        self.keys = KeyChain(self.security.kasme, self.security.last_received)
        if not self._connectivity.number("ESMInfoTransferFlag") & 1:
            self.awaited = ""
            return []
        self.awaited = "ESMInformationResponse"
        request = encode("ESMInformationRequest", 0, self._connectivity.transaction)
        return [self.security.protect(request)]
