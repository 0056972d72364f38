"""A NAS PDU as named fields for people to read. It takes no keys, so it cannot decipher."""

import ipaddress
import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from s1tester.nas import fields
from s1tester.nas.layout import outline
from s1tester.nas.messages import ESM, NasError
from s1tester.nas.pco import containers
from s1tester.nas.security import Header, header_of, unchecked_body

_HEADERS = {
    Header.INTEGRITY: "integrity protected",
    Header.CIPHERED: "integrity protected and ciphered",
    Header.NEW_INTEGRITY: "integrity protected, new context",
    Header.NEW_CIPHERED: "integrity protected and ciphered, new context",
    Header.PARTLY_CIPHERED: "integrity protected and partly ciphered",
}
# pycrate's abbreviations in the names of messages.
_WORDS = {"Act": "Activate", "Deact": "Deactivate", "Dedi": "Dedicated", "Ctxt": "Context"}
_WORDS |= {"Ext": "Extended", "CP": "Control Plane", "Realloc": "Reallocation", "MO": "", "MT": ""}
_WORDS |= {"Alloc": "Allocation", "Modif": "Modification", "DLNAS": "Downlink NAS"}
_WORDS |= {"ULNAS": "Uplink NAS", "DL": "Downlink", "UL": "Uplink"}
_CHOICES = {
    "EPSAttachType": {1: "EPS attach", 2: "combined attach", 6: "emergency attach"},
    "EPSAttachResult": {1: "EPS only", 2: "combined"},
    "PDNType": {1: "IPv4", 2: "IPv6", 3: "IPv4v6", 5: "non-IP"},
    "RequestType": {1: "initial request", 2: "handover", 4: "emergency"},
    "IDType": {1: "IMSI", 2: "IMEI", 3: "IMEISV", 4: "TMSI"},
}
_OPTIONS = {0x0001: "P-CSCF IPv6", 0x0003: "DNS IPv6", 0x000C: "P-CSCF IPv4", 0x000D: "DNS IPv4"}
_OPTIONS |= {0x000A: "address by NAS", 0x0010: "MTU", 0x8021: "IPCP", 0xC023: "PAP", 0xC223: "CHAP"}
_DEEPEST = 3


def describe(pdu: bytes, depth: int = 0) -> dict[str, Any]:
    try:
        header = header_of(pdu)
    except NasError as error:
        return {"does not decode": str(error)}
    if header is Header.PLAIN:
        return _plain(pdu, depth)
    if header is Header.SERVICE_REQUEST:
        numbers = {"KSI": pdu[1] >> 5, "sequence number": pdu[1] & 0x1F}
        return {"message": "Service Request", **numbers, "short MAC": pdu[2:4].hex()}
    body = _plain(unchecked_body(pdu), depth)
    if header.ciphered and "does not decode" in body:  # else the cipher is the null one
        body = {"message": "ciphered, so it cannot be read"}
    return body | {"security": f"{_HEADERS[header]}; number {pdu[5]}, MAC {pdu[1:5].hex()}"}


@lru_cache(maxsize=512)
def _plain(message: bytes, depth: int) -> dict[str, Any]:
    try:
        found = outline(message)
    except NasError as error:
        return {"does not decode": str(error)}
    shown: dict[str, Any] = {"message": _title(found.name)}
    if message[0] & 0x0F == ESM:
        shown |= {"EPS bearer": message[0] >> 4, "transaction": message[1]}
    for name, _, value in found.elements:
        if name in ("ESMContainer", "NASMessage") and isinstance(value, bytes) and depth < _DEEPEST:
            shown[name] = describe(value, depth + 1)
        else:
            shown[name] = _value(name, value)
    return shown | {"does not decode": found.problem} if found.problem else shown


@cache
def _title(name: str) -> str:
    words = re.findall("[A-Z]+(?![a-z])|[A-Z][a-z]+", name[3:])
    protocol = [name[:3]] * (words[0] in ("Status", "Information", "Data", "Dummy"))
    return " ".join(protocol + [_WORDS.get(word, word) for word in words]).strip()


def _value(name: str, value: bytes | int) -> Any:
    if isinstance(value, int):
        return _CHOICES.get(name, {}).get(value, value)
    try:
        return _BY_NAME.get(name, bytes.hex)(value)
    except (ValueError, IndexError):
        return value.hex()


def _identity(value: bytes) -> Any:
    if guti := fields.Guti.decode(value):
        mme = {"MME group": guti.mme_group_id, "MME code": guti.mme_code}
        return {"PLMN": fields.decode_plmn(guti.plmn), **mme, "M-TMSI": f"{guti.m_tmsi:08x}"}
    kind = fields.identity_type(value)
    digits = "".join(f"{octet & 0x0F:x}{octet >> 4:x}" for octet in value)[1:].removesuffix("f")
    if kind in (1, 2, 3):
        return f"{'IMSI' if kind == 1 else 'IMEISV' if len(digits) == 16 else 'IMEI'} {digits}"
    return f"TMSI {value[1:].hex()}" if kind == 4 else value.hex()


def _area(value: bytes, code: str = "TAC") -> str:
    return f"{code} {int.from_bytes(value[3:5])} ({fields.decode_plmn(value[:3])})"


def _areas(value: bytes) -> list[str]:
    areas = []
    while value:
        form, further, plmn = value[0] >> 5 & 3, value[0] & 0x1F, value[1:4]
        step = {0: 2, 2: 5}.get(form, 0)
        areas.append(_area(value[1:6]) + f" and the next {further}" * (not step and further > 0))
        for at in range(6, 6 + step * further, step or 1):
            areas.append(_area(value[at : at + 5] if step == 5 else plmn + value[at : at + 2]))
        value = value[6 + step * further :]
    return areas


def _apn(value: bytes) -> str:
    labels = []
    while value:
        labels.append(value[1 : 1 + value[0]].decode("latin-1"))
        value = value[1 + value[0] :]
    return ".".join(labels)


def _pdn_address(value: bytes) -> str:
    kind, parts = value[0] & 0x07, []
    if kind in (fields.PDN_IPV4, fields.PDN_IPV4V6):
        parts.append(str(ipaddress.IPv4Address(value[-4:])))
    if kind in (fields.PDN_IPV6, fields.PDN_IPV4V6):
        parts.append(f"IPv6 interface {value[1:9].hex()}")
    return ", ".join(parts) or value.hex()


def _options(value: bytes) -> list[str]:
    lines = []
    for kind, content in containers(value):
        name, shown = _OPTIONS.get(kind, f"container {kind:04x}"), content.hex()
        if "IPv" in name and len(content) in (4, 16):
            shown = str(ipaddress.ip_address(content))
        elif name == "MTU" and content:
            shown = str(int.from_bytes(content))
        lines.append(f"{name} {shown}".rstrip())
    return lines


def _capability(value: bytes) -> str:
    families = zip(("EEA", "EIA"), value, strict=False)
    names = [
        f"{f}{n}" for f, bitmap in families for n in range(8) if fields.has_algorithm(bitmap, n)
    ]
    return f"{', '.join(names)} ({value.hex()})"


def _cause(protocol: str, value: bytes) -> str:
    from pycrate_mobile import TS24301_IE

    return f"#{value[0]} {getattr(TS24301_IE, f'_{protocol}Cause_dict').get(value[0], '')}".rstrip()


_BY_NAME: dict[str, Callable[[bytes], Any]] = {
    **dict.fromkeys(("EPSID", "GUTI", "OldGUTI", "AddGUTI", "ID", "IMEISV"), _identity),
    **dict.fromkeys(("LAI", "OldLAI"), lambda value: _area(value, "LAC")),
    **dict.fromkeys(("ProtConfig", "ExtProtConfig"), _options),
    **dict.fromkeys(("UENetCap", "UESecCap"), _capability),
    "OldTAI": _area,
    "TAIList": _areas,
    "APN": _apn,
    "PDNAddr": _pdn_address,
    "EPSQoS": lambda value: f"QCI {value[0]}" + f", bit rates {value[1:].hex()}" * (len(value) > 1),
    "NASSecAlgo": lambda value: f"EEA{value[0] >> 4 & 7}, EIA{value[0] & 7}",
    "EMMCause": lambda value: _cause("EMM", value),
    "ESMCause": lambda value: _cause("ESM", value),
}
