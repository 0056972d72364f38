"""The MME's answers to the NAS that a UE sends on one S1 connection."""

from s1tester.nas import downlink, fields
from s1tester.nas.attach import Attach
from s1tester.nas.authentication import (
    KEYS_DIFFER,
    ProcedureFailedError,
    WrongResError,
)
from s1tester.nas.context import NasContext, Request, State
from s1tester.nas.fields import EmmCause
from s1tester.nas.keys import KeyChain
from s1tester.nas.messages import Message, NasError, decode, encode
from s1tester.nas.registry import Subscriber
from s1tester.nas.security import Header, SecurityContext, header_of, unchecked_body

# The messages that may open a connection, and the IE in which each names the UE, if any does.
_OPENERS: dict[str, tuple[Request, str]] = {
    "EMMAttachRequest": ("attach", "EPSID"),
    "EMMExtServiceRequest": ("extended-service-request", "MTMSI"),
    "EMMCPServiceRequest": ("control-plane-service-request", ""),
    "EMMTrackingAreaUpdateRequest": ("tau", "OldGUTI"),
    "EMMDetachRequestMO": ("detach", "EPSID"),
}


class Dialogue(NasContext):
    """`state` says what the MME does next on S1.

    busy: wait for the UE. ready: send Initial Context Setup. finished: release the connection.
    failed: release it, and see `problem`. An Attach Request starts the dialogue over in any state.
    """

    def receive(self, pdu: bytes) -> list[bytes]:
        """Take any uplink PDU, and give the PDUs to send in Downlink NAS Transport."""
        self.last_message = ""
        try:
            return self._receive(bytes(pdu))
        except ProcedureFailedError as failure:
            return self._fail(failure)
        except NasError as error:
            self.problem = str(error)
            if self.request is None:
                self.state = "failed"
            return []

    def _fail(self, failure: ProcedureFailedError) -> list[bytes]:
        attach, self._attach, self._reauthentication = self._attach, None, None
        self.state, self.problem = "failed", str(failure)
        self.imsi = attach.imsi if attach else self.imsi
        if isinstance(failure, WrongResError):
            return [self._protect(encode("EMMAuthenticationReject"))]
        return [self._protect(downlink.reject("EMMAttachReject", failure.cause))] if attach else []

    def _receive(self, pdu: bytes) -> list[bytes]:
        header = header_of(pdu)
        if header is Header.SERVICE_REQUEST:
            self.last_message = "EMMServiceRequest"
            return self._service_request(pdu)
        message, protection = self._read(pdu, header)
        self.last_message = message.name
        if message.name == "EMMAttachRequest" or (message.name in _OPENERS and not self._security):
            return self._open(message, pdu, verified=protection is not None)
        if self._attach and not self._attach.acceptable:
            answers = self._attach.receive(message, protection)
            if answers is not None:
                self._follow(self._attach)
                return answers + self._accept_without_bearers()
        elif run := self._reauthentication:
            answers = run.receive(message, protection)
            if run.keys:
                self.state, self._security, self._reauthentication = "ready", run.security, None
                self._use(run.keys)
            if answers is not None:
                return answers
        if protection and self._subscriber and self._security:
            return self._connected(self._subscriber, message)
        if message.name == "EMMIdentityResponse" and self.request and not self._security:
            return []  # the answer to an unprotected identity_request()
        raise NasError(f"{message.name} is unexpected, or lacks valid integrity protection")

    def _read(self, pdu: bytes, header: Header) -> tuple[Message, SecurityContext | None]:
        """The message, and the context that protects it: the one in use, or the one to come."""
        if header is Header.PLAIN:
            return decode(pdu, uplink=True), None
        run = self._reauthentication or (self._attach.authentication if self._attach else None)
        commanded = run.security if run and not run.keys else None
        for security in self._security, commanded:
            if security and (plain := security.unprotect(pdu)):
                return decode(plain, uplink=True), security
        if not header.ciphered:
            return decode(unchecked_body(pdu), uplink=True), None
        if header is Header.NEW_CIPHERED and commanded:
            raise ProcedureFailedError(
                f"Security Mode Complete of IMSI {self.imsi} has a wrong MAC: {KEYS_DIFFER}"
            )
        if self._security and (plain := self._security.misnumbered(pdu)):
            # It is not acted on. It has come through the eNB unchanged, and so keeps its name.
            self.last_message = decode(plain, uplink=True).name
        raise NasError("a ciphered NAS PDU has a wrong MAC, or came twice")

    def _start(self, request: Request, claimed: Subscriber | None) -> None:
        self.state, self.request, self.problem = "busy", request, ""
        self.imsi = claimed.sim.imsi if claimed else None
        self.bearers, self.answers_page = set(), False
        self._subscriber = self._security = self._keys = None
        self._attach = self._reauthentication = None

    def _open(self, message: Message, pdu: bytes, verified: bool) -> list[bytes]:
        request, ie = _OPENERS[message.name]
        if ie == "MTMSI":
            claimed = self._registry.by_m_tmsi.get(int.from_bytes(message.octets(ie)[1:]))
        else:
            claimed = self._registry.find(message.octets(ie)) if ie else self._by_s_tmsi()
        proven = (verified and claimed is self._subscriber) or _protected_by(claimed, pdu)
        if request == "attach":
            attach = Attach(self._registry, self._plmn, self._tac, message)
            self._start(request, None)
            self._attach = attach
            if claimed:
                claimed.confirmed = False
            answers = attach.start(claimed if proven else None)
            self._follow(attach)
            return answers
        self._start(request, claimed)
        if request == "detach":
            self._security = claimed.security if claimed and proven else None
            return self._detach(claimed, message)
        if not (claimed and proven and claimed.attached):
            return self._turn_away(claimed)
        return self._serve(claimed, message)

    def _serve(self, subscriber: Subscriber, request: Message) -> list[bytes]:
        """A verified request from idle. The type of each has the active flag in the same place."""
        kind = sum(map(request.number, ("EPSUpdateType", "ServiceType", "CPServiceType")))
        if self.request == "extended-service-request":
            self.answers_page = kind == fields.TERMINATING
            self._admit(subscriber, "ready")
            return []
        active = kind & fields.ACTIVE_FLAG and not subscriber.features.control_plane_only
        self._admit(subscriber, "ready" if active else "finished")
        if self.request == "tau":
            return [self._accept_update(subscriber, request)]
        # Radio bearers complete a Control Plane Service Request, or else Service Accept does.
        self.answers_page = kind & 0x07 == fields.TERMINATING
        if active:
            return []
        assert self._security
        self._use(KeyChain(self._security.kasme, self._security.last_received))
        return [self._protect(downlink.service_accept(request))]

    def _accept_update(self, subscriber: Subscriber, request: Message) -> bytes:
        kind = request.number("EPSUpdateType") & 0x07
        subscriber.combined = kind in (fields.UPDATE_COMBINED, fields.UPDATE_COMBINED_WITH_ATTACH)
        self._registered_in = self._plmn, self._tac
        return self._protect(downlink.tau_accept(request, subscriber, self._plmn, self._tac))

    def _by_s_tmsi(self) -> Subscriber | None:
        return None if self._m_tmsi is None else self._registry.by_m_tmsi.get(self._m_tmsi)

    def _service_request(self, pdu: bytes) -> list[bytes]:
        if self.request:
            raise NasError("a Service Request came on a connection that is already open")
        claimed = self._by_s_tmsi()
        self._start("service-request", claimed)
        security = claimed.security if claimed and claimed.attached else None
        if not (claimed and security and security.verify_service_request(pdu)):
            return self._turn_away(claimed)
        self._admit(claimed, "ready")
        return []

    def _admit(self, subscriber: Subscriber, state: State) -> None:
        assert subscriber.security
        subscriber.confirmed = True
        self.state, self.bearers = state, {subscriber.default_bearer}
        self._subscriber, self._security = subscriber, subscriber.security
        if state == "ready":
            self._use(KeyChain(self._security.kasme, self._security.last_received))

    def _use(self, keys: KeyChain) -> None:
        # The first NH is derived with KeNB and never sent: TS 33.401 clause 7.2.8.1.
        keys.advance()
        self._keys = keys

    def _turn_away(self, claimed: Subscriber | None) -> list[bytes]:
        """The one cause that makes a UE drop its GUTI and keys and attach again at once."""
        if claimed is None:
            reason = "it names no UE that this MME knows"
        else:
            reason = "its MAC is wrong" if claimed.attached else "the UE is not attached"
            claimed.confirmed = False
        self.state, self.problem = "finished", f"the {self.request} was rejected: {reason}"
        name = "EMMTrackingAreaUpdateReject" if self.request == "tau" else "EMMServiceReject"
        return [downlink.reject(name, EmmCause.IDENTITY_NOT_DERIVED)]

    def _follow(self, attach: Attach) -> None:
        self.imsi, self._subscriber = attach.imsi, attach.subscriber
        if (run := attach.authentication) and run.keys:
            self._security = run.security
            if attach.acceptable:
                self._use(run.keys)
                self.state = "ready"

    def _accept_without_bearers(self) -> list[bytes]:
        """No Initial Context Setup will carry the Attach Accept of a control-plane-only UE."""
        if not (self.control_plane_only and (accept := self.context_setup_pdu())):
            return []
        self.state = "busy"
        return [accept]

    def _detach(self, subscriber: Subscriber | None, request: Message) -> list[bytes]:
        self._end(subscriber)
        if request.number("EPSDetachType") & fields.SWITCH_OFF_FLAG:
            return []
        return [self._protect(encode("EMMDetachAccept"))]

    def _end(self, subscriber: Subscriber | None) -> None:
        self.state, self.bearers = "finished", set()
        self._attach = self._reauthentication = None
        if subscriber:
            subscriber.confirmed = False
            # Without the current key, this may be a straggler from before the UE attached again.
            if subscriber.security is self._security:
                subscriber.detach()

    def _connected(self, subscriber: Subscriber, message: Message) -> list[bytes]:
        """A verified message on a connection that is already open."""
        match message.name:
            case "EMMAttachComplete" if self._attach and subscriber.attached:
                accept = decode(message.octets("ESMContainer"), uplink=True)
                subscriber.default_bearer, subscriber.confirmed = accept.bearer_id, True
                self.bearers.add(accept.bearer_id)
                self.state, self._attach = "ready", None
            case "EMMTrackingAreaUpdateRequest":
                return [self._accept_update(subscriber, message)]
            case "EMMCPServiceRequest":
                return [self._protect(downlink.service_accept(message))]
            case "EMMDetachRequestMO":
                return self._detach(subscriber, message)
            case "EMMDetachAccept":
                self._end(subscriber)
            case "ESMActDediEPSBearerCtxtAccept":
                self.bearers.add(message.bearer_id)
            case "ESMDeactEPSBearerCtxtAccept":
                self.bearers.discard(message.bearer_id)
                if message.bearer_id == subscriber.default_bearer:
                    self.bearers.clear()
                    subscriber.detach()
            case name if name.endswith(("Reject", "Status")):
                cause = message.number("ESMCause") or message.number("EMMCause")
                self.problem = f"the UE sent {name} with cause {cause}"
        refusal = downlink.refusal(message)
        return [self._protect(refusal)] if refusal else []


def _protected_by(subscriber: Subscriber | None, pdu: bytes) -> bool:
    if subscriber is None or subscriber.security is None or header_of(pdu) is Header.PLAIN:
        return False
    return subscriber.security.unprotect(pdu) is not None
