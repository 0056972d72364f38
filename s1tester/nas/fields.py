"""The values of the NAS information elements that either end reads or fills in."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from enum import IntEnum, IntFlag
from functools import cache
from typing import NamedTuple, Self

from s1tester.errors import InputError
from s1tester.text import printable

# Maximum downlink, maximum uplink, guaranteed downlink, guaranteed uplink, in bit/s:
# the order and the unit of GBR-QosInformation in S1AP.
BitRates = tuple[int, int, int, int]

IDENTITY_IMSI, IDENTITY_IMEI, IDENTITY_GUTI = 1, 3, 6
ATTACH_EPS, ATTACH_COMBINED, ATTACH_EMERGENCY = 1, 2, 6
PDN_IPV4, PDN_IPV6, PDN_IPV4V6 = 1, 2, 3
DETACH_REATTACH, DETACH_FOR_GOOD = 1, 2
ACTIVE_FLAG = SWITCH_OFF_FLAG = 0x08
AMF_SEPARATION_BIT = 0x80
# The service types of Extended Service Request, and of Control Plane Service Request.
ORIGINATING, TERMINATING = 0, 1
UPDATE_COMBINED, UPDATE_COMBINED_WITH_ATTACH = 1, 2

# The bits of octet 8 of the UE network capability (TS 24.301 clause 9.9.3.34).
UE_EXTENDED_OPTIONS, UE_S1U_DATA, UE_CONTROL_PLANE = 0x80, 0x10, 0x04
PREFERS_CONTROL_PLANE = 0x04  # in the Additional update type


class Features(IntFlag):
    """The two octets of EPS network feature support (clause 9.9.3.12A)."""

    NONE = 0
    CONTROL_PLANE = 0x8000
    EXTENDED_OPTIONS = 0x0008
    S1U_DATA = 0x0002

    @property
    def control_plane_only(self) -> bool:
        return Features.CONTROL_PLANE in self and Features.S1U_DATA not in self


class EmmCause(IntEnum):
    IMEI_NOT_ACCEPTED = 5
    IDENTITY_NOT_DERIVED = 9
    NO_SUITABLE_CELLS = 15
    NETWORK_FAILURE = 17
    MAC_FAILURE = 20
    SYNCH_FAILURE = 21
    CAPABILITIES_MISMATCH = 23
    SECURITY_MODE_REJECTED = 24
    NON_EPS_AUTHENTICATION = 26


class EsmCause(IntEnum):
    OPTION_NOT_SUPPORTED = 32
    REGULAR_DEACTIVATION = 36
    INVALID_BEARER = 43
    LAST_PDN = 49
    IPV4_ONLY = 50


def _swap_nibbles(digits: str) -> str:
    return "".join(low + high for high, low in zip(digits[::2], digits[1::2], strict=True))


def encode_plmn(plmn: str) -> bytes:
    """The NAS form, which differs from that of S1AP when the MNC has three digits."""
    if not re.fullmatch(r"[0-9]{3}-[0-9]{2,3}", plmn):
        raise InputError(f"'{printable(plmn)}' is not a PLMN such as 001-01 or 311-280")
    mcc, mnc = plmn.split("-")
    return bytes.fromhex(_swap_nibbles(mcc + (mnc[2:] or "f") + mnc[:2]))


def decode_plmn(octets: bytes) -> str:
    digits = _swap_nibbles(octets.hex())
    return f"{digits[:3]}-{digits[4:]}{digits[3].strip('f')}"


def identity_type(identity: bytes) -> int:
    return identity[0] & 0x07 if identity else 0


def encode_imsi(imsi: str) -> bytes:
    odd = len(imsi) % 2
    return bytes.fromhex(_swap_nibbles(f"{odd << 3 | IDENTITY_IMSI:x}{imsi}{'' if odd else 'f'}"))


def decode_imsi(identity: bytes) -> str | None:
    digits = _swap_nibbles(identity.hex())[1:].removesuffix("f")
    is_imsi = identity_type(identity) == IDENTITY_IMSI and digits.isdigit() and len(digits) <= 15
    return digits if is_imsi else None


class Guti(NamedTuple):
    """The PLMN stays in its NAS form, so that whatever was received can be sent back."""

    plmn: bytes
    mme_group_id: int
    mme_code: int
    m_tmsi: int

    def encode(self) -> bytes:
        mme = self.mme_group_id.to_bytes(2) + self.mme_code.to_bytes(1)
        return bytes([0xF0 | IDENTITY_GUTI]) + self.plmn + mme + self.m_tmsi.to_bytes(4)

    @classmethod
    def decode(cls, identity: bytes) -> Self | None:
        if len(identity) != 11 or identity_type(identity) != IDENTITY_GUTI:
            return None
        group, m_tmsi = int.from_bytes(identity[4:6]), int.from_bytes(identity[7:])
        return cls(identity[1:4], group, identity[6], m_tmsi)


def encode_apn(apn: str) -> bytes:
    if len(apn) > 99 or not re.fullmatch(r"[A-Za-z0-9-]{1,63}(\.[A-Za-z0-9-]{1,63})*", apn):
        raise InputError(
            f"'{printable(apn)}' is not an APN: use up to 99 letters, digits, hyphens and dots"
        )
    return b"".join(bytes([len(label)]) + label.encode() for label in apn.split("."))


def algorithm_names(family: str, bitmap: int) -> list[str]:
    """The algorithms of one capability octet that S1AP can name: 1 to 3, and never the null one."""
    return [f"{family}{number}" for number in (1, 2, 3) if has_algorithm(bitmap, number)]


def has_algorithm(bitmap: int, number: int) -> bool:
    return bool(bitmap & 0x80 >> number)


def algorithm_bitmap(names: Iterable[str]) -> int:
    return sum({0x80 >> int(name[-1]) for name in names})


def security_capability(ue_network: bytes, ms_network: bytes) -> bytes:
    """What Security Mode Command replays (TS 24.301 clause 9.9.3.36). A UE checks every bit."""
    uea, uia = ue_network[2:4].ljust(2, b"\0")
    uia &= 0x7F  # the top bit is about text coding
    first, second = ms_network[:2].ljust(2, b"\0")
    if gea := (first & 0x80 | second & 0x7E) >> 1:
        return ue_network[:2] + bytes([uea, uia, gea])
    return ue_network[:2] + (bytes([uea, uia]) if uea or uia else b"")


def agreed_features(ue_network: bytes, update_type: int) -> Features:
    """Control plane CIoT is only for a UE that needs or prefers it: most cases want bearers."""
    offered = int.from_bytes(ue_network[5:6])
    features = Features.EXTENDED_OPTIONS if offered & UE_EXTENDED_OPTIONS else Features.NONE
    if offered & UE_CONTROL_PLANE and not offered & UE_S1U_DATA:
        features |= Features.CONTROL_PLANE
    elif offered & UE_CONTROL_PLANE and update_type & 0x0C == PREFERS_CONTROL_PLANE:
        features |= Features.CONTROL_PLANE | Features.S1U_DATA
    return features


@cache
def _rate_codes() -> list[tuple[int, tuple[int, int, int]]]:
    """Every rate in kbit/s that clause 9.9.4.3 can code, with its three octets."""
    basic = [*range(1, 64), *range(64, 569, 8), *range(576, 8641, 64)]
    extended = [*range(8700, 16001, 100)]
    extended += [mbit * 1000 for mbit in (*range(17, 129), *range(130, 257, 2))]
    highest = [*range(260, 501, 4), *range(510, 1501, 10), *range(1600, 10001, 100)]
    return [
        (0, (0xFF, 0, 0)),
        *((rate, (code, 0, 0)) for code, rate in enumerate(basic, 1)),
        *((rate, (0xFE, code, 0)) for code, rate in enumerate(extended, 1)),
        *((mbit * 1000, (0xFE, 0xFA, code)) for code, mbit in enumerate(highest, 1)),
    ]


def _rate_octets(bits_per_second: int) -> tuple[int, int, int]:
    codes = _rate_codes()
    index = bisect_left(codes, bits_per_second, key=lambda entry: entry[0] * 1000)
    return codes[min(index, len(codes) - 1)][1]


def encode_qos(qci: int, gbr: BitRates | None) -> bytes:
    """Rates are rounded up to the next one that NAS can code, and capped at 10 Gbit/s."""
    if gbr is None:
        return bytes([qci])
    max_down, max_up, guaranteed_down, guaranteed_up = map(_rate_octets, gbr)
    rows = zip(max_up, max_down, guaranteed_up, guaranteed_down, strict=True)
    return bytes([qci]) + b"".join(bytes(row) for row in rows if any(row))
