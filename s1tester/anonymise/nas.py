"""A NAS PDU with stand-ins written over its identities (TS 24.301, TS 24.008)."""

from collections.abc import Callable

from s1tester.anonymise.stand_ins import LAC, M_TMSI, MME_CODE, MME_GROUP, TAC, StandIns, swapped
from s1tester.nas import fields
from s1tester.nas.layout import outline
from s1tester.nas.messages import ESM, NasError
from s1tester.nas.pco import DOWNLINK_LONG_CONTAINERS, LONG_CONTAINERS
from s1tester.nas.security import Header, header_of

CIPHERED, UNREADABLE = "ciphered NAS", "NAS that does not decode"
_SECURITY_HEADER = 6
_DEEPEST = 3  # a replayed Attach Request holds an ESM message
_IMEISV_OR_IMEI, _TMSI = 2, 4

# Capabilities, timers and QoS. A value of one octet is kept too, and any other is blanked.
_HARMLESS = {
    *("APN_AMBR", "ExtAPN_AMBR", "EPSQoS", "ExtEPSQoS", "QoS", "TI", "EPSBearerCtxtStat"),
    *("EPSNetFeat", "UENetCap", "UESecCap", "UEAddSecCap", "N1UENetCap", "MSNetCap", "MSCm2"),
    *("MSCm3", "SuppCodecs", "DRXParam", "ExtDRXParam", "UnivTimeAndTimeZone", "EmergNumList"),
    *("ExtEmergNumList", "ServingPLMNRateCtrl", "HdrCompConfigStat", "DCNID"),
}
_SECRETS = {
    *("RAND", "AUTN", "AUTS", "RES", "NonceUE", "NonceMME", "HashMME", "OldPTMSISign"),
    *("TMSIBasedNRICont",),
}

# In protocol configuration options: servers and home agents, then IPCP's options with an address.
_ADDRESS_CONTAINERS = {0x0001, 0x0003, 0x0007, 0x0009, 0x000C, 0x000D}
_IPCP, _PAP, _CHAP, _PPP_HEADER = 0x8021, 0xC023, 0xC223, 4
_IPCP_ADDRESSES = {0x03, 0x81, 0x82, 0x83, 0x84}

# The components of a packet filter: the size of each, and of the address with which it begins.
_COMPONENTS = {0x10: (8, 4), 0x11: (8, 4), 0x20: (32, 16), 0x21: (17, 16), 0x23: (17, 16)}
_COMPONENTS |= {0x30: (1, 0), 0x40: (2, 0), 0x41: (4, 0), 0x50: (2, 0), 0x51: (4, 0)}
_COMPONENTS |= {0x60: (4, 0), 0x70: (2, 0), 0x80: (3, 0)}
_WITH_FILTERS, _DELETE_FILTERS = (1, 3, 4), 5


def rewrite_nas(stand_ins: StandIns, pdu: bytes, depth: int = 0) -> bytes:
    try:
        header = header_of(pdu)
    except NasError:
        return pdu[:1] + stand_ins.blank(UNREADABLE, pdu[1:])
    if header is Header.PLAIN:
        return _plain(stand_ins, pdu, depth)
    # A MAC would let someone who has the key test guesses at the original.
    if header is Header.SERVICE_REQUEST:
        return pdu[:2] + stand_ins.secret(pdu[2:4]) + stand_ins.blank(UNREADABLE, pdu[4:])
    body = _plain(stand_ins, pdu[_SECURITY_HEADER:], depth, header.ciphered)
    return pdu[:1] + stand_ins.secret(pdu[1:5]) + pdu[5:_SECURITY_HEADER] + body


def _plain(stand_ins: StandIns, message: bytes, depth: int, maybe_ciphered: bool = False) -> bytes:
    """Nothing tells the null cipher from another, but that the message can be read."""
    try:
        found = outline(message)
    except NasError:
        if maybe_ciphered:
            return stand_ins.zeros(CIPHERED, message)
        kept = 3 if message[:1] and message[0] & 0x0F == ESM else 2
        return message[:kept] + stand_ins.blank(UNREADABLE, message[kept:])
    new = bytearray(message)
    for name, start, value in found.elements:
        if isinstance(value, bytes) and len(value) > 1 and name not in _HARMLESS:
            new[start : start + len(value)] = _value(stand_ins, name, value, depth)
    rest = found.end
    new[rest:] = stand_ins.blank(CIPHERED if maybe_ciphered else UNREADABLE, message[rest:])
    return bytes(new)


def _value(stand_ins: StandIns, name: str, value: bytes, depth: int) -> bytes:
    if name in ("ESMContainer", "NASMessage") and depth < _DEEPEST:
        return rewrite_nas(stand_ins, value, depth + 1)
    if name in _SECRETS:
        return stand_ins.secret(value)
    if rewrite := _BY_NAME.get(name):
        new = rewrite(stand_ins, value)
        # Each of them stops where the value is not as it should be.
        return new + stand_ins.zeros(f"NAS IE {name}", value[len(new) :])
    return stand_ins.blank("unknown NAS IE" if " " in name else f"NAS IE {name}", value)


def _plmn(stand_ins: StandIns, octets: bytes) -> bytes:
    digits = swapped(octets.hex())
    new = stand_ins.plmn(digits[:3] + digits[4:] + digits[3].strip("f"))
    return bytes.fromhex(swapped(new[:3] + (new[5:] or "f") + new[3:5]))


def _identity(stand_ins: StandIns, value: bytes) -> bytes:
    kind = fields.identity_type(value)
    if kind in (fields.IDENTITY_IMSI, fields.IDENTITY_IMEI, _IMEISV_OR_IMEI):
        digits = swapped(value.hex())
        replace = stand_ins.imsi if kind == fields.IDENTITY_IMSI else stand_ins.imei
        new = digits[0] + replace(digits[1:].rstrip("f"))
        return bytes.fromhex(swapped(new.ljust(len(digits), "f")))
    if kind == _TMSI and len(value) == 5:
        return _tmsi(stand_ins, value)
    if fields.Guti.decode(value):
        mme = stand_ins.number_in(MME_GROUP, value[4:6]) + stand_ins.number_in(MME_CODE, value[6:7])
        return value[:1] + _plmn(stand_ins, value[1:4]) + mme + _tmsi(stand_ins, value[7:])
    return value[:1]


def _tmsi(stand_ins: StandIns, value: bytes) -> bytes:
    return value[:-4][:1] + stand_ins.noted(value[-4:], stand_ins.number_in(M_TMSI, value[-4:]))


def _area(stand_ins: StandIns, value: bytes, code: str = TAC) -> bytes:
    return _plmn(stand_ins, value[:3]) + stand_ins.number_in(code, value[3:5])


def _areas(stand_ins: StandIns, value: bytes) -> bytes:
    """Of consecutive TACs only the first is written, so the others cannot follow it."""
    new = b""
    while rest := value[len(new) :]:
        form, further = rest[0] >> 5 & 3, rest[0] & 0x1F
        step = {0: 2, 2: 5}.get(form, 0)
        if len(rest) < 6 + step * further:
            return new + rest[:1]
        new += rest[:1] + _area(stand_ins, rest[1:6])
        for at in range(6, 6 + step * further, step or 1):
            part = rest[at : at + step]
            new += _area(stand_ins, part) if step == 5 else stand_ins.number_in(TAC, part)
    return new


def _plmns(stand_ins: StandIns, value: bytes) -> bytes:
    return b"".join(_plmn(stand_ins, value[at : at + 3]) for at in range(0, len(value) - 2, 3))


def _counted(stand_ins: StandIns, value: bytes) -> bytes:
    """Names with a length before each: the labels of an APN, or a user and a password."""
    new = b""
    while rest := value[len(new) :]:
        new += rest[:1] + stand_ins.name(rest[1 : 1 + rest[0]])
    return new


def _pdn_address(stand_ins: StandIns, value: bytes) -> bytes:
    kind, rest = value[0] & 0x07, value[1:]
    if (kind, len(rest)) not in (
        (fields.PDN_IPV4, 4),
        (fields.PDN_IPV6, 8),
        (fields.PDN_IPV4V6, 12),
    ):
        return value[:1]
    interface = b"" if kind == fields.PDN_IPV4 else stand_ins.interface_id(rest[:8])
    return value[:1] + interface + stand_ins.address(rest[len(interface) :])


def _options(stand_ins: StandIns, value: bytes) -> bytes:
    new = value[:1]
    while len(rest := value[len(new) :]) >= 3:
        kind = int.from_bytes(rest[:2])
        # In the other direction such a container is empty, and has a length of one octet.
        is_long = kind in (*LONG_CONTAINERS, *DOWNLINK_LONG_CONTAINERS)
        start = 4 if is_long and 0 < int.from_bytes(rest[2:4]) <= len(rest) - 4 else 3
        content = rest[start : start + int.from_bytes(rest[2:start])]
        known = _option(stand_ins, kind, content)
        new += rest[:start] + known + stand_ins.zeros("PCO container", content[len(known) :])
    return new


def _option(stand_ins: StandIns, kind: int, content: bytes) -> bytes:
    new, rest = content[:_PPP_HEADER], content[_PPP_HEADER:]
    if kind in _ADDRESS_CONTAINERS:
        return stand_ins.address(content)
    if kind == _PAP:
        return new + _counted(stand_ins, rest)
    if kind == _CHAP and rest:
        size = 1 + rest[0]
        return new + rest[:1] + stand_ins.secret(rest[1:size]) + stand_ins.name(rest[size:])
    if kind == _IPCP:
        while len(rest) >= 2 and 2 <= rest[1] <= len(rest):
            option, rest = rest[: rest[1]], rest[rest[1] :]
            replace = stand_ins.address if option[0] in _IPCP_ADDRESSES else stand_ins.secret
            new += option[:2] + replace(option[2:])
        return new
    return content if len(content) <= 2 else b""  # a flag, or the MTU


def _traffic_flows(stand_ins: StandIns, value: bytes) -> bytes:
    operation, count, new = value[0] >> 5, value[0] & 0x0F, value[:1]
    if operation == _DELETE_FILTERS:
        return value[: 1 + count]
    for _ in range(count if operation in _WITH_FILTERS else 0):
        if len(rest := value[len(new) :]) < 3:
            break
        new, components = new + rest[:3], rest[3 : 3 + rest[2]]
        while components and components[0] in _COMPONENTS:
            size, address = _COMPONENTS[components[0]]
            new += components[:1] + stand_ins.address(components[1 : 1 + address])
            new += components[1 + address : 1 + size]
            components = components[1 + size :]
        new += stand_ins.zeros("packet filter", components)
    return new


def _network_name(stand_ins: StandIns, value: bytes) -> bytes:
    return value[:1] + stand_ins.secret(value[1:])  # its characters are packed in seven bits


_BY_NAME: dict[str, Callable[[StandIns, bytes], bytes]] = {
    **dict.fromkeys(("EPSID", "GUTI", "OldGUTI", "AddGUTI", "ID", "IMEISV"), _identity),
    **dict.fromkeys(("LAI", "OldLAI"), lambda stand_ins, value: _area(stand_ins, value, LAC)),
    **dict.fromkeys(("ProtConfig", "ExtProtConfig"), _options),
    **dict.fromkeys(("TFT", "TFAggregate"), _traffic_flows),
    **dict.fromkeys(("NetFullName", "NetShortName"), _network_name),
    "MTMSI": _tmsi,
    "OldTAI": _area,
    "TAIList": _areas,
    "EquivPLMNList": _plmns,
    "APN": _counted,
    "PDNAddr": _pdn_address,
}
