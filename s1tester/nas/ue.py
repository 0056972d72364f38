"""The NAS of the simulated UE. It checks what a real UE checks, so a wrong key fails here too."""

from collections.abc import Iterable

from s1tester.nas import fields
from s1tester.nas.fields import EmmCause, Features, Guti
from s1tester.nas.keys import KeyChain
from s1tester.nas.messages import Message, NasError, decode, encode
from s1tester.nas.security import (
    CIPHERS,
    EIA2,
    NO_KEY,
    UPLINK,
    Header,
    SecurityContext,
    header_of,
    unchecked_body,
)
from s1tester.nas.subscriber import Sim
from s1tester.nas.ue_bearers import BEARER_IDS, manage_bearer
from s1tester.nas.usim import Usim

_TRANSACTION = 1
_INITIAL_REQUEST, _EMERGENCY_REQUEST = 1, 4
_EPS_DETACH = 1
_CS_FALLBACK_ACCEPTED = 1
_CONTROL_PLANE_ONLY = bytes([0, 0, 0, fields.UE_CONTROL_PLANE])  # follows the EPS algorithms
_REJECTS = frozenset(
    {
        "EMMAttachReject",
        "EMMAuthenticationReject",
        "EMMServiceReject",
        "EMMTrackingAreaUpdateReject",
    }
)
# TS 24.301 clause 4.4.4.2
_TAKEN_UNPROTECTED = _REJECTS | {
    "EMMIdentityRequest",
    "EMMAuthenticationRequest",
    "EMMDetachAccept",
}


class UeNas:
    """A UE with an `apn` holds it back until it is asked for ESM information.

    A request is built to open a connection, unless `connected` says that one is open.
    `options` are the protocol configuration options that it sends when it attaches.
    `problem` tells why the last PDU that was refused or dropped came to be so.
    """

    def __init__(
        self,
        sim: Sim,
        *,
        ciphers: Iterable[str] = ("EEA1", "EEA2"),
        integrity: Iterable[str] = ("EIA1", "EIA2"),
        apn: str | None = None,
        options: bytes | None = None,
    ) -> None:
        self.sim = sim
        self.ciphers, self.integrity = list(ciphers), list(integrity)
        self.registered = False
        self.combined = False  # registered for circuit-switched services too
        self.control_plane = False  # registered with control plane CIoT optimisation
        self.must_reattach = False
        self.bearers: set[int] = set()
        self.problem = ""
        self._apn = fields.encode_apn(apn) if apn else None
        self._options = options
        self._usim = Usim(sim)
        self._plmn = ""
        self._attaching = False
        self._secure = False
        self._default_bearer = 0
        self._guti: Guti | None = None
        self._security: SecurityContext | None = None
        self._keys: KeyChain | None = None

    @property
    def s_tmsi(self) -> tuple[int, int] | None:
        """(MME code, M-TMSI) of the GUTI that the UE holds, which outlives a detach."""
        return (self._guti.mme_code, self._guti.m_tmsi) if self._guti else None

    @property
    def gummei(self) -> tuple[str, int, int] | None:
        """(PLMN, MME group id, MME code)"""
        if self._guti is None:
            return None
        return fields.decode_plmn(self._guti.plmn), self._guti.mme_group_id, self._guti.mme_code

    @property
    def kenb(self) -> bytes:
        """The key for the latest connection, empty if the UE has none."""
        return self._keys.kenb if self._keys else b""

    @property
    def kasme(self) -> bytes:
        """That of the current security context, empty if the UE has none."""
        return self._security.kasme if self._security else b""

    def next_hop(self, ncc: int) -> bytes:
        """The NH for a handover command's NCC. With the NCC unchanged, the key is unchanged."""
        if self._keys is None:
            return b""
        while self._keys.ncc != ncc % 8:
            self._keys.advance()
        return self._keys.nh

    def forget(self, keep_guti: bool = False) -> None:
        """A power cycle that loses the keys. The SIM keeps its sequence number."""
        self._deregister()
        self._security = self._usim.new_key = self._keys = None
        self._secure = self.must_reattach = False
        if not keep_guti:
            self._guti = None

    def attach_request(
        self,
        plmn: str,
        combined: bool = False,
        emergency: bool = False,
        *,
        control_plane: bool = False,
    ) -> bytes:
        """With `control_plane`, the UE has control plane CIoT optimisation and no S1-U data."""
        fields.encode_plmn(plmn)  # a bad PLMN is the caller's fault: say so now, not in receive()
        self._deregister()
        self._plmn, self._attaching, self.must_reattach, self._keys = plmn, True, False, None
        kind = fields.ATTACH_COMBINED if combined else fields.ATTACH_EPS
        connectivity = encode(
            "ESMPDNConnectivityRequest",
            transaction=_TRANSACTION,
            PDNType=fields.PDN_IPV4,
            RequestType=_EMERGENCY_REQUEST if emergency else _INITIAL_REQUEST,
            ESMInfoTransferFlag=1 if self._apn and not emergency else None,
            ProtConfig=self._options,
        )
        request = encode(
            "EMMAttachRequest",
            NAS_KSI=self._ksi(),
            EPSAttachType=fields.ATTACH_EMERGENCY if emergency else kind,
            EPSID=self._identity(),
            UENetCap=self._capability() + (_CONTROL_PLANE_ONLY if control_plane else b""),
            ESMContainer=connectivity,
            AddUpdateType=fields.PREFERS_CONTROL_PLANE if control_plane else None,
        )
        return self._request(request, connected=False)

    def service_request(self) -> bytes:
        _, security = self._registration()
        self._secure = False
        pdu = security.service_request()
        self._keys = KeyChain(security.kasme, security.last_sent)
        return pdu

    def extended_service_request(self, *, connected: bool = False, paged: bool = False) -> bytes:
        guti, _ = self._registration()
        request = encode(
            "EMMExtServiceRequest",
            NAS_KSI=self._ksi(),
            ServiceType=fields.TERMINATING if paged else fields.ORIGINATING,
            MTMSI=b"\xf4" + guti.m_tmsi.to_bytes(4),
            CSFBResponse=_CS_FALLBACK_ACCEPTED if paged and connected else None,
        )
        return self._request(request, connected, new_kenb=True)

    def control_plane_service_request(
        self, *, paged: bool = False, active: bool = False, data: bytes = b""
    ) -> bytes:
        """`active` asks for radio bearers. `data` is user data, which goes in the request."""
        _, security = self._registration()
        kind = fields.TERMINATING if paged else fields.ORIGINATING
        transport = data and encode("ESMDataTransport", self._default_bearer, UserData=data)
        request = encode(
            "EMMCPServiceRequest",
            NAS_KSI=self._ksi(),
            CPServiceType=kind | (fields.ACTIVE_FLAG if active else 0),
            ESMContainer=security.cipher_container(transport) or None,
        )
        self._secure = False
        pdu = security.protect(request, Header.PARTLY_CIPHERED if data else Header.INTEGRITY)
        self._keys = KeyChain(security.kasme, security.last_sent)
        return pdu

    def tau_request(self, active: bool, *, connected: bool = False) -> bytes:
        guti, _ = self._registration()
        request = encode(
            "EMMTrackingAreaUpdateRequest",
            NAS_KSI=self._ksi(),
            EPSUpdateType=(fields.ACTIVE_FLAG if active else 0)
            | (fields.UPDATE_COMBINED if self.combined else 0),
            OldGUTI=guti.encode(),
        )
        return self._request(request, connected, new_kenb=True)

    def detach_request(self, switch_off: bool, *, connected: bool = False) -> bytes:
        kind = _EPS_DETACH | (fields.SWITCH_OFF_FLAG if switch_off else 0)
        request = encode(
            "EMMDetachRequestMO", NAS_KSI=self._ksi(), EPSDetachType=kind, EPSID=self._identity()
        )
        self._deregister()
        return self._request(request, connected)

    def receive(self, pdu: bytes) -> list[bytes]:
        """Take any downlink PDU, and give the uplink answers."""
        try:
            pdu = bytes(pdu)
            header = header_of(pdu)
            if header is Header.NEW_INTEGRITY:
                return [self._security_mode(pdu)]
            answer = self._answer(self._read(pdu, header))
        except NasError as error:
            self.problem = str(error)
            return []
        return [self._protect(answer)] if answer else []

    def _registration(self) -> tuple[Guti, SecurityContext]:
        if not (self.registered and self._guti and self._security):
            raise RuntimeError("the UE is not registered: it must attach first")
        return self._guti, self._security

    def _deregister(self) -> None:
        self.registered = self._attaching = self.combined = self.control_plane = False
        self.bearers.clear()

    def _ksi(self) -> int:
        return self._security.ksi if self._security else NO_KEY

    def _identity(self) -> bytes:
        return self._guti.encode() if self._guti else fields.encode_imsi(self.sim.imsi)

    def _capability(self) -> bytes:
        return bytes(map(fields.algorithm_bitmap, (["EEA0", *self.ciphers], self.integrity)))

    def _request(self, message: bytes, connected: bool, new_kenb: bool = False) -> bytes:
        self._secure = connected
        pdu = self._protect(message)
        if new_kenb and self._security and not connected:
            self._keys = KeyChain(self._security.kasme, self._security.last_sent)
        return pdu

    def _protect(self, message: bytes) -> bytes:
        """Ciphering starts once the network has shown on this connection that it has the key."""
        if self._security is None:
            return message
        return self._security.protect(
            message, Header.CIPHERED if self._secure else Header.INTEGRITY
        )

    def _read(self, pdu: bytes, header: Header) -> Message:
        if header is Header.PLAIN:
            message = decode(pdu, uplink=False)
            if self._secure or message.name not in _TAKEN_UNPROTECTED:
                raise NasError(f"{message.name} lacks integrity protection")
            return message
        if header is Header.SERVICE_REQUEST:
            raise NasError("a Service Request came on the downlink")
        plain = self._security.unprotect(pdu) if self._security else None
        if plain is None:
            raise NasError("a NAS PDU has a wrong MAC, or came twice")
        self._secure = True
        return decode(plain, uplink=False)

    def _answer(self, message: Message) -> bytes | None:
        match message.name:
            case "EMMIdentityRequest":
                return encode("EMMIdentityResponse", ID=fields.encode_imsi(self.sim.imsi))
            case "EMMAuthenticationRequest" if self._plmn:
                return self._usim.authenticate(message, self._plmn)
            case "EMMAttachAccept" if self._attaching or self.registered:
                return self._complete_attach(message)
            case "EMMTrackingAreaUpdateAccept" if guti := Guti.decode(message.octets("GUTI")):
                self._guti = guti
                return encode("EMMTrackingAreaUpdateComplete")
            case "EMMDetachRequestMT":
                self._deregister()
                self.must_reattach = message.number("EPSDetachType") & 7 == fields.DETACH_REATTACH
                return encode("EMMDetachAccept")
            case "ESMInformationRequest":
                return encode("ESMInformationResponse", 0, message.transaction, APN=self._apn)
            case name if name in _REJECTS:
                cause = message.number("EMMCause")
                self.forget()
                self.must_reattach = cause == EmmCause.IDENTITY_NOT_DERIVED
                self.problem = f"the network sent {name}" + (f", cause {cause}" if cause else "")
                return None
            case "ESMDeactEPSBearerCtxtRequest" if message.bearer_id == self._default_bearer:
                self._deregister()
        return manage_bearer(message, self.bearers, self._default_bearer)

    def _security_mode(self, pdu: bytes) -> bytes:
        command = decode(unchecked_body(pdu), uplink=False)
        if command.name != "EMMSecurityModeCommand":
            raise NasError(f"{command.name} has the security header of a Security Mode Command")
        cipher, integrity = divmod(command.number("NASSecAlgo") & 0x77, 16)
        ksi, kasme = self._usim.new_key or (None, b"")
        if ksi != command.number("NAS_KSI") or integrity != EIA2 or cipher not in CIPHERS.values():
            return self._refuse_security(EmmCause.SECURITY_MODE_REJECTED, "key set or algorithm")
        security = SecurityContext(kasme, command.number("NAS_KSI"), cipher, UPLINK)
        if security.unprotect(pdu) is None:
            return self._refuse_security(EmmCause.SECURITY_MODE_REJECTED, "MAC")
        if command.octets("UESecCap") != self._capability():
            return self._refuse_security(EmmCause.CAPABILITIES_MISMATCH, "copy of the capabilities")
        self._security, self._usim.new_key, self._secure = security, None, True
        answer = security.protect(encode("EMMSecurityModeComplete"), Header.NEW_CIPHERED)
        self._keys = KeyChain(kasme, security.last_sent)
        return answer

    def _refuse_security(self, cause: EmmCause, wrong: str) -> bytes:
        self.problem = f"Security Mode Command has a wrong {wrong}"
        return self._protect(encode("EMMSecurityModeReject", EMMCause=cause.to_bytes()))

    def _complete_attach(self, accept: Message) -> bytes:
        bearer = decode(accept.octets("ESMContainer"), uplink=False)
        if bearer.name != "ESMActDefaultEPSBearerCtxtRequest" or bearer.bearer_id not in BEARER_IDS:
            raise NasError("Attach Accept has no default bearer with an id from 5 to 15")
        self._guti = Guti.decode(accept.octets("GUTI")) or self._guti
        self.registered, self._attaching = True, False
        self.combined = accept.number("EPSAttachResult") & 0x07 == fields.ATTACH_COMBINED
        features = int.from_bytes(accept.octets("EPSNetFeat")[:2].ljust(2, b"\0"))
        self.control_plane = bool(features & Features.CONTROL_PLANE)
        self._default_bearer, self.bearers = bearer.bearer_id, {bearer.bearer_id}
        accepted = encode("ESMActDefaultEPSBearerCtxtAccept", bearer.bearer_id)
        return encode("EMMAttachComplete", ESMContainer=accepted)
