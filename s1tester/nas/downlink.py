"""The plain messages that the MME sends."""

from ipaddress import IPv4Address
from typing import Any

from s1tester.nas import fields
from s1tester.nas.fields import BitRates, EmmCause, EsmCause
from s1tester.nas.messages import Message, encode
from s1tester.nas.registry import Subscriber
from s1tester.nas.subscriber import remote_address

# Periodic tracking area updates would turn up in the middle of a case.
_TIMER_OFF = b"\xe0"
# After five failed attaches a UE stays away for T3402: 10 s in place of the default 12 min.
_T3402 = b"\x05"
_LOCATION_AREA_CODE = b"\x00\x01"
_CREATE_TFT, _REPLACE_FILTERS = 1, 4
_TA_UPDATED, _TA_AND_LA_UPDATED = 0, 1

# The procedures that a UE may start but this network does not offer.
_REFUSALS = {
    "ESMPDNConnectivityRequest": ("ESMPDNConnectivityReject", EsmCause.OPTION_NOT_SUPPORTED),
    "ESMPDNDisconnectRequest": ("ESMPDNDisconnectReject", EsmCause.LAST_PDN),
    "ESMBearerResourceAllocRequest": (
        "ESMBearerResourceAllocReject",
        EsmCause.OPTION_NOT_SUPPORTED,
    ),
    "ESMBearerResourceModifRequest": (
        "ESMBearerResourceModifReject",
        EsmCause.OPTION_NOT_SUPPORTED,
    ),
}


def identity_request() -> bytes:
    return encode("EMMIdentityRequest", IDType=fields.IDENTITY_IMSI)


def reject(name: str, cause: EmmCause) -> bytes:
    return encode(name, EMMCause=cause.to_bytes())


def refusal(request: Message) -> bytes | None:
    if request.name not in _REFUSALS:
        return None
    name, cause = _REFUSALS[request.name]
    return encode(name, 0, request.transaction, ESMCause=cause.to_bytes())


def attach_accept(subscriber: Subscriber, plmn: str, tac: int, bearer: bytes) -> bytes:
    return encode(
        "EMMAttachAccept",
        EPSAttachResult=fields.ATTACH_COMBINED if subscriber.combined else fields.ATTACH_EPS,
        T3412=_TIMER_OFF,
        ESMContainer=bearer,
        GUTI=subscriber.guti.encode(),
        **_registration(subscriber, plmn, tac),
    )


def tau_accept(request: Message, subscriber: Subscriber, plmn: str, tac: int) -> bytes:
    """It assigns no new GUTI, so nothing is outstanding and nothing is lost if it never arrives."""
    return encode(
        "EMMTrackingAreaUpdateAccept",
        EPSUpdateResult=_TA_AND_LA_UPDATED if subscriber.combined else _TA_UPDATED,
        EPSBearerCtxtStat=request.octets("EPSBearerCtxtStat") or None,
        **_registration(subscriber, plmn, tac),
    )


def service_accept(request: Message) -> bytes:
    return encode("EMMServiceAccept", EPSBearerCtxtStat=request.octets("EPSBearerCtxtStat") or None)


def _registration(subscriber: Subscriber, plmn: str, tac: int) -> dict[str, Any]:
    """Every Accept repeats these, or the UE would go back to its defaults."""
    return {
        "TAIList": _tai_list(plmn, tac),
        "LAI": _location_area(plmn) if subscriber.combined else None,
        "T3402": _T3402,
        "EPSNetFeat": subscriber.features.to_bytes(2) if subscriber.features else None,
    }


def activate_default_bearer(
    request: Message, subscriber: Subscriber, qci: int, apn: bytes, options: dict[str, bytes]
) -> bytes:
    """A UE that asks for IPv6 alone gets an interface identifier made from its IPv4 address."""
    wanted, address = request.number("PDNType") & 0x07, subscriber.address
    subscriber.has_ipv4 = wanted != fields.PDN_IPV6
    if wanted == fields.PDN_IPV6:
        pdn_address = bytes([fields.PDN_IPV6]) + address.packed.rjust(8, b"\0")
    else:
        pdn_address = bytes([fields.PDN_IPV4]) + address.packed
    return encode(
        "ESMActDefaultEPSBearerCtxtRequest",
        _nas_id(subscriber.default_bearer),
        request.transaction,
        EPSQoS=fields.encode_qos(qci, None),
        APN=apn,
        PDNAddr=pdn_address,
        ESMCause=EsmCause.IPV4_ONLY.to_bytes() if wanted == fields.PDN_IPV4V6 else None,
        CPOnlyInd=1 if subscriber.features.control_plane_only else None,
        **options,
    )


def activate_bearer(
    bearer_id: int,
    default_bearer: int,
    qci: int,
    gbr: BitRates | None,
    ue: IPv4Address | None = None,
) -> bytes:
    return encode(
        "ESMActDediEPSBearerCtxtRequest",
        _nas_id(bearer_id),
        LinkedEPSBearerId=_nas_id(default_bearer),
        EPSQoS=fields.encode_qos(qci, gbr),
        TFT=_tft(_CREATE_TFT, _nas_id(bearer_id), ue),
    )


def modify_bearer(
    bearer_id: int,
    default_bearer: int,
    qci: int,
    gbr: BitRates | None,
    ue: IPv4Address | None = None,
) -> bytes:
    # The filter is replaced by itself, because srsUE answers only a modification with a TFT.
    return encode(
        "ESMModifyEPSBearerCtxtRequest",
        _nas_id(bearer_id),
        EPSQoS=fields.encode_qos(qci, gbr),
        TFT=None if bearer_id == default_bearer else _tft(_REPLACE_FILTERS, _nas_id(bearer_id), ue),
    )


def deactivate_bearer(bearer_id: int) -> bytes:
    cause = EsmCause.REGULAR_DEACTIVATION.to_bytes()
    return encode("ESMDeactEPSBearerCtxtRequest", _nas_id(bearer_id), ESMCause=cause)


def _nas_id(bearer_id: int) -> int:
    """A case may use an E-RAB ID that NAS cannot code. The UE is then told of no bearer."""
    return bearer_id if 0 <= bearer_id <= 15 else 0


def _tft(operation: int, bearer_id: int, ue: IPv4Address | None) -> bytes:
    """One two-way filter, for the host that pings the UE on this bearer.

    For a UE without an IPv4 address it names a remote UDP port. No two bearers share a filter's
    id, precedence or content.
    """
    if ue:
        match = b"\x10" + remote_address(ue, bearer_id).packed + b"\xff" * 4
    else:
        match = b"\x30\x11\x50" + (50000 + bearer_id).to_bytes(2)
    return bytes([operation << 5 | 1, 0x30 | bearer_id, bearer_id, len(match)]) + match


def _tai_list(plmn: str, tac: int) -> bytes:
    return b"\0" + fields.encode_plmn(plmn) + tac.to_bytes(2)


def _location_area(plmn: str) -> bytes:
    return fields.encode_plmn(plmn) + _LOCATION_AREA_CODE
