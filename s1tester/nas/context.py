"""What the MME knows of the UE on one S1 connection, and the messages that it can send it."""

import contextlib
from ipaddress import IPv4Address
from typing import Literal

from s1tester.errors import InputError
from s1tester.nas import downlink, fields
from s1tester.nas.attach import Attach
from s1tester.nas.authentication import (
    Authentication,
)
from s1tester.nas.fields import BitRates
from s1tester.nas.keys import KeyChain
from s1tester.nas.messages import encode
from s1tester.nas.registry import Registry, Subscriber
from s1tester.nas.security import SecurityContext

State = Literal["busy", "ready", "finished", "failed"]
Request = Literal[
    "attach",
    "service-request",
    "extended-service-request",
    "control-plane-service-request",
    "tau",
    "detach",
]


class NasContext:
    """Each builder takes the next downlink count, so its PDUs must be sent in the order they were
    built, or not at all. Before the UE has proved its key they are built unprotected.
    """

    def __init__(self, registry: Registry, plmn: str, tac: int, m_tmsi: int | None) -> None:
        self.state: State = "busy"
        self.request: Request | None = None
        self.imsi: str | None = None
        self.problem = ""
        self.last_message = ""  # the name of the last uplink message, if it could be read
        self.answers_page = False  # an Extended or Control Plane Service Request says so
        self.bearers: set[int] = set()
        self._registry, self._plmn, self._tac, self._m_tmsi = registry, plmn, tac, m_tmsi
        self._subscriber: Subscriber | None = None
        self._security: SecurityContext | None = None
        self._keys: KeyChain | None = None
        self._attach: Attach | None = None
        self._reauthentication: Authentication | None = None
        self._registered_in = plmn, tac  # the only entry of the UE's TAI list

    @property
    def completed(self) -> bool:
        """Whether the UE's request has run its course, with no Attach Complete outstanding."""
        return self.state in ("ready", "finished") and self._attach is None

    @property
    def kenb(self) -> bytes:
        """Empty until the dialogue is ready."""
        return self._keys.kenb if self._keys else b""

    @property
    def ciphers(self) -> list[str]:
        bitmap = self._subscriber.capability[0] if self._subscriber else 0
        return fields.algorithm_names("EEA", bitmap)

    @property
    def integrity(self) -> list[str]:
        bitmap = self._subscriber.capability[1] if self._subscriber else 0
        return fields.algorithm_names("EIA", bitmap)

    @property
    def default_bearer(self) -> int:
        return self._subscriber.default_bearer if self._subscriber else 0

    @property
    def _ipv4(self) -> IPv4Address | None:
        return self._subscriber.address if self._subscriber and self._subscriber.has_ipv4 else None

    @property
    def combined(self) -> bool:
        """Whether the UE is registered for circuit-switched services, and so heeds a CS page."""
        return bool(self._subscriber and self._subscriber.combined)

    @property
    def control_plane_only(self) -> bool:
        """Such a UE has no radio bearers: its Attach Accept goes in Downlink NAS Transport."""
        return bool(self._subscriber and self._subscriber.features.control_plane_only)

    @property
    def update_is_due(self) -> bool:
        """Whether a handover has taken the UE out of its TAI list (TS 24.301 5.5.3.2.2)."""
        return self.state == "ready" and self._registered_in != (self._plmn, self._tac)

    def move_to(self, plmn: str, tac: int) -> None:
        """The UE has arrived in this tracking area, by a handover."""
        with contextlib.suppress(InputError):  # impossible digits are for the S1AP checks to report
            fields.encode_plmn(plmn)
            self._plmn, self._tac = plmn, tac

    def authentication_request(self) -> bytes:
        """Authenticate the connected UE anew. Busy until then; `kenb` is fresh once it is ready."""
        subscriber, current = self._subscriber, self._security
        if not (subscriber and current and self.state == "ready"):
            raise RuntimeError("a UE can be authenticated anew only while the dialogue is ready")
        self._reauthentication = Authentication(
            self._registry, self._plmn, subscriber, subscriber.capability, current.ksi, current
        )
        self.state = "busy"
        return self._reauthentication.challenge()

    def next_hop(self) -> tuple[int, bytes]:
        """A fresh (NCC, NH) for a handover or a path switch."""
        if self._keys is None:
            raise RuntimeError("there is no next hop before the dialogue is ready")
        return self._keys.advance()

    def context_setup_pdu(self, bearer_id: int = 5, qci: int = 9) -> bytes | None:
        """The Attach Accept, built anew at each call until the UE completes the attach."""
        if self._attach is None or self._subscriber is None or self.state != "ready":
            return None
        return self._protect(self._attach.accept(self._subscriber, bearer_id, qci))

    def activate_bearer(self, bearer_id: int, qci: int, gbr: BitRates | None = None) -> bytes:
        return self._protect(
            downlink.activate_bearer(bearer_id, self.default_bearer, qci, gbr, self._ipv4)
        )

    def modify_bearer(self, bearer_id: int, qci: int, gbr: BitRates | None = None) -> bytes:
        return self._protect(
            downlink.modify_bearer(bearer_id, self.default_bearer, qci, gbr, self._ipv4)
        )

    def deactivate_bearer(self, bearer_id: int) -> bytes:
        if self._subscriber and bearer_id == self.default_bearer:
            self._subscriber.confirmed = False  # a UE without a bearer is detached
        return self._protect(downlink.deactivate_bearer(bearer_id))

    def identity_request(self) -> bytes:
        return self._protect(downlink.identity_request())

    def information(self) -> bytes:
        return self._protect(encode("EMMInformation"))

    def detach_request(self, reattach: bool) -> bytes:
        if self._subscriber:
            self._subscriber.confirmed = False
        kind = fields.DETACH_REATTACH if reattach else fields.DETACH_FOR_GOOD
        return self._protect(encode("EMMDetachRequestMT", EPSDetachType=kind))

    def _protect(self, message: bytes) -> bytes:
        return self._security.protect(message) if self._security else message
