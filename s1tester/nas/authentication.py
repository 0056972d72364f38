"""The MME's side of authentication, and of the security mode that takes the new key into use."""

from s1tester.nas.fields import EmmCause
from s1tester.nas.keys import KeyChain, derive_kasme
from s1tester.nas.messages import Message, NasError, encode
from s1tester.nas.registry import Registry, Subscriber
from s1tester.nas.security import DOWNLINK, EIA2, NO_KEY, Header, SecurityContext

KEYS_DIFFER = "the SIM keys in the profile probably differ from those of the UE"
_MOST_CHALLENGES = 3


class ProcedureFailedError(NasError):
    """The procedure cannot go on. `cause` is for the Attach Reject, if it is part of an attach.

    The default cause lets a UE try again, where most others bar it until a power cycle.
    """

    def __init__(self, problem: str, cause: EmmCause = EmmCause.NETWORK_FAILURE) -> None:
        super().__init__(problem)
        self.cause = cause


class WrongResError(ProcedureFailedError):
    """The UE is told so by Authentication Reject."""


class Authentication:
    """`security` is set once the UE has answered the challenge, `keys` once it uses that context.

    `held_ksi` names the key set that the UE holds. `current` is the context in use on the
    connection, if there is one: it protects the challenge.
    """

    def __init__(
        self,
        registry: Registry,
        plmn: str,
        subscriber: Subscriber,
        capability: bytes,
        held_ksi: int,
        current: SecurityContext | None = None,
    ) -> None:
        self.security: SecurityContext | None = None
        self.keys: KeyChain | None = None
        self._registry, self._plmn, self._subscriber = registry, plmn, subscriber
        self._capability, self._current = capability, current
        self._who = f"IMSI {subscriber.sim.imsi}"
        # The new key set must not take the number of the one that the UE holds.
        self._ksi = 0 if held_ksi == NO_KEY else (held_ksi + 1) % NO_KEY
        self._challenges = 0

    def challenge(self) -> bytes:
        """An Authentication Request. It comes first."""
        self._challenge, self._autn = self._registry.challenge(self._subscriber)
        self._challenges += 1
        request = encode(
            "EMMAuthenticationRequest",
            NAS_KSI=self._ksi,
            RAND=self._challenge.rand,
            AUTN=self._autn,
        )
        return self._current.protect(request) if self._current else request

    def receive(self, message: Message, protection: SecurityContext | None) -> list[bytes] | None:
        """The answers, or None if the message is not the next one. `protection` verified it."""
        if self.keys or (self._current and protection is None):
            return None
        match message.name, self.security:
            case "EMMAuthenticationResponse", None:
                return [self._command_security(message.octets("RES"))]
            case "EMMAuthenticationFailure", None:
                return [self._resynchronise(message)]
            case "EMMSecurityModeReject", SecurityContext():
                cause = message.number("EMMCause")
                raise ProcedureFailedError(
                    f"the UE rejects the NAS security mode with EMM cause {cause}"
                )
            case "EMMSecurityModeComplete", SecurityContext() as new if protection is new:
                self._subscriber.security, self._subscriber.capability = new, self._capability
                self.keys = KeyChain(new.kasme, new.last_received)
                return []
        return None

    def _resynchronise(self, failure: Message) -> bytes:
        cause = failure.number("EMMCause")
        if cause == EmmCause.MAC_FAILURE:
            problem = f"reports a MAC failure in authentication: {KEYS_DIFFER}"
        elif cause != EmmCause.SYNCH_FAILURE:
            problem = f"refuses authentication with EMM cause {cause}"
        elif (sqn := self._challenge.sqn_in_auts(failure.octets("AUTS"))) is None:
            problem = f"asks to resynchronise with a wrong MAC: {KEYS_DIFFER}"
        elif self._challenges >= _MOST_CHALLENGES:
            problem = "refuses the sequence number even after resynchronisation"
        else:
            self._subscriber.sqn = sqn
            return self.challenge()
        raise ProcedureFailedError(f"{self._who} {problem}")

    def _command_security(self, res: bytes) -> bytes:
        if not self._challenge.accepts(res):
            raise WrongResError(
                f"{self._who} answers authentication with a wrong RES: {KEYS_DIFFER}"
            )
        kasme = derive_kasme(self._challenge.ck, self._challenge.ik, self._plmn, self._autn)
        self.security = SecurityContext(kasme, self._ksi, self._registry.cipher, DOWNLINK)
        command = encode(
            "EMMSecurityModeCommand",
            NASSecAlgo=bytes([self._registry.cipher << 4 | EIA2]),
            NAS_KSI=self._ksi,
            UESecCap=self._capability,
        )
        return self.security.protect(command, Header.NEW_INTEGRITY)
