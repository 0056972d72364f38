"""The MME's side of an attach, from the request to the Attach Accept.

identity (if need be) -> authentication -> security mode -> ESM information (if the UE asks)

Every attach is authenticated afresh, so it never matters what context the UE arrives with.
"""

from s1tester.nas import downlink, fields
from s1tester.nas.authentication import Authentication, ProcedureFailedError
from s1tester.nas.fields import EmmCause
from s1tester.nas.messages import Message, NasError, decode, encode
from s1tester.nas.registry import Registry, Subscriber
from s1tester.nas.security import EIA2, NO_KEY, SecurityContext


class Attach:
    """`acceptable` is set once nothing more is needed from the UE for the Attach Accept."""

    def __init__(self, registry: Registry, plmn: str, tac: int, request: Message) -> None:
        self.imsi: str | None = None
        self.subscriber: Subscriber | None = None
        self.authentication: Authentication | None = None
        self.acceptable = False
        self._registry, self._plmn, self._tac, self._request = registry, plmn, tac, request
        self._connectivity = decode(request.octets("ESMContainer"), uplink=True)
        if len(request.octets("UENetCap")) < 2:
            raise NasError("an Attach Request does not list the UE's algorithms")
        self._apn = self._connectivity.octets("APN")
        self._with_options = self._connectivity  # the latest message that has any

    def start(self, proven: Subscriber | None) -> list[bytes]:
        """`proven` is the subscriber whose key protected the request, if any did."""
        identity = self._request.octets("EPSID")
        if fields.identity_type(identity) == fields.IDENTITY_IMEI:
            raise ProcedureFailedError("the UE attaches without a SIM", EmmCause.IMEI_NOT_ACCEPTED)
        if imsi := proven.sim.imsi if proven else fields.decode_imsi(identity):
            return self._identified(imsi)
        return [downlink.identity_request()]

    def receive(self, message: Message, protection: SecurityContext | None) -> list[bytes] | None:
        """The answers, or None if the message is not the next of this attach."""
        run = self.authentication
        if run is None or self.subscriber is None:
            if message.name != "EMMIdentityResponse":
                return None
            if imsi := fields.decode_imsi(message.octets("ID")):
                return self._identified(imsi)
            raise ProcedureFailedError("the UE does not give its IMSI")
        if run.keys is None:
            answers = run.receive(message, protection)
            if run.security:  # the UE has proved its key, so its old registration is over
                self.subscriber.detach()
            return self._secured(self.subscriber) if run.keys else answers
        if message.name != "ESMInformationResponse" or protection is None:
            return None
        self._apn = message.octets("APN") or self._apn
        # They replace those of the request: TS 24.301 clause 6.6.1.2.4.
        if message.octets("ProtConfig") or message.octets("ExtProtConfig"):
            self._with_options = message
        self.acceptable = True
        return []

    def accept(self, subscriber: Subscriber, bearer_id: int, qci: int) -> bytes:
        """The plain Attach Accept. From here on the UE may believe itself registered."""
        subscriber.attached = True
        subscriber.default_bearer = bearer_id
        apn = self._apn or self._registry.apn
        options = self._registry.configuration.answer(self._connectivity, self._with_options)
        bearer = downlink.activate_default_bearer(self._connectivity, subscriber, qci, apn, options)
        return downlink.attach_accept(subscriber, self._plmn, self._tac, bearer)

    def _identified(self, imsi: str) -> list[bytes]:
        request, cipher = self._request, self._registry.cipher
        self.imsi = imsi
        self.subscriber = self._registry.by_imsi.get(imsi)
        if self.subscriber is None:
            # This cause sends a passing phone back to its own network and leaves its SIM valid.
            raise ProcedureFailedError(
                f"unknown IMSI {imsi}: the profile has no such SIM", EmmCause.NO_SUITABLE_CELLS
            )
        self.subscriber.confirmed = False
        capability = fields.security_capability(
            request.octets("UENetCap"), request.octets("MSNetCap")
        )
        if self._connectivity.name != "ESMPDNConnectivityRequest":
            raise ProcedureFailedError("an Attach Request does not ask for a PDN connection")
        if not fields.has_algorithm(capability[1], EIA2):
            raise ProcedureFailedError(
                "the UE does not offer EIA2, the only NAS integrity algorithm of the tester"
            )
        if not fields.has_algorithm(capability[0], cipher):
            raise ProcedureFailedError(
                f"the UE does not offer EEA{cipher}, the profile's NAS cipher"
            )
        held = request.number("NAS_KSI") & NO_KEY
        self.authentication = Authentication(
            self._registry, self._plmn, self.subscriber, capability, held
        )
        return [self.authentication.challenge()]

    def _secured(self, subscriber: Subscriber) -> list[bytes]:
        assert subscriber.security
        request = self._request
        subscriber.combined = request.number("EPSAttachType") & 0x07 == fields.ATTACH_COMBINED
        subscriber.features = fields.agreed_features(
            request.octets("UENetCap"), request.number("AddUpdateType")
        )
        if not self._connectivity.number("ESMInfoTransferFlag") & 1:
            self.acceptable = True
            return []
        enquiry = encode("ESMInformationRequest", 0, self._connectivity.transaction)
        return [subscriber.security.protect(enquiry)]
