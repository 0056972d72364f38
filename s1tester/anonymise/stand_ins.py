"""The stand-in of each identity. Equal stays equal, and different stays different."""

import hashlib
import ipaddress
import itertools
import string
from collections import defaultdict
from collections.abc import Callable

from s1tester.checks.identities import CELL_BITS

CELL, TAC, CSG = "cell", "TAC", "CSG"
M_TMSI, MME_CODE, MME_GROUP, LAC = "M-TMSI", "MME code", "MME group", "LAC"
BITS = {CELL: CELL_BITS, TAC: 16, CSG: 27, M_TMSI: 32, MME_CODE: 8, MME_GROUP: 16, LAC: 16}

# TS 23.003 gives these a meaning of their own.
_RESERVED = {TAC: (0, 0xFFFE), LAC: (0, 0xFFFE), M_TMSI: (0xFFFFFFFF,)}
# Test networks and private ones, which ITU-T E.212 lets anyone use.
_SHARED_COUNTRIES = ("001", "999")
_SHORTEST_PLMN = 5
_MARK_OCTETS, _LONGEST_NUMBER = 4, 64
_OWN_NAME = b"s1tester"
_IPV6_DOCUMENTATION, _IPV4_MAPPED = bytes.fromhex("20010db8"), bytes(10) + b"\xff\xff"
_LETTERS = string.ascii_lowercase.encode()
_PUNCTUATION = (string.punctuation + " ").encode()


class StandIns:
    """It notes what it has replaced, so that the same can be found in running text."""

    def __init__(self, key: bytes) -> None:
        self._key = key
        self.numbers: dict[str, dict[tuple[int, int], int]] = defaultdict(dict)  # by value, bits
        self.digits: dict[str, str] = {}
        self.octets: dict[bytes, bytes] = {}
        self.names: dict[bytes, bytes] = {}
        self.addresses: dict[bytes, bytes] = {}
        self.left_out: set[str] = set()  # the kinds, since the caller last emptied it
        self._countries: dict[bytes, bytes] = {}
        self._taken: set[bytes] = set()

    def _drawn(self, size: int, *about: object) -> bytes:
        return hashlib.shake_128(self._key + repr(about).encode()).digest(size)

    def _unique(
        self, known: dict[bytes, bytes], original: bytes, draw: Callable[[int], bytes]
    ) -> bytes:
        """A very short name may have no free stand-in left, and then shares one."""
        if original not in known:
            for attempt in range(1000):
                if (drawn := draw(attempt)) != original and drawn not in self._taken:
                    break
            known[original] = drawn
            self._taken.add(drawn)
        return known[original]

    def number(self, kind: str, value: int, bits: int = 0) -> int:
        """Numbers that begin alike get stand-ins that begin alike, as an eNB and its cells must."""
        bits = bits or BITS[kind]
        known, reserved = self.numbers[kind], _RESERVED.get(kind, ())
        if value in reserved or value >> bits:
            return value
        if bits > _LONGEST_NUMBER:  # far beyond its constraint
            return int.from_bytes(self.secret(value.to_bytes(bits // 8 + 1))) % (1 << bits)
        if (value, bits) not in known:
            new = self._permuted(kind, value, bits)
            while new in reserved:
                new = self._permuted(kind, new, bits)
            known[value, bits] = new
        return known[value, bits]

    def _permuted(self, kind: str, value: int, bits: int) -> int:
        """Whether a bit is flipped depends on those before it. The first always is."""
        flips = 1
        for place in range(1, bits):
            flips = flips << 1 | self._drawn(1, kind, place, value >> bits - place)[0] & 1
        return value ^ flips

    def number_in(self, kind: str, octets: bytes) -> bytes:
        size = len(octets)
        return self.number(kind, int.from_bytes(octets), 8 * size).to_bytes(size) if size else b""

    def plmn(self, digits: str) -> str:
        """The MCC, then the MNC without its filler."""
        return digits if digits.startswith(_SHARED_COUNTRIES) else self.imsi(digits)

    def imsi(self, digits: str) -> str:
        """It begins with the stand-in of its PLMN, whether that has five digits or six."""
        if digits.startswith(_SHARED_COUNTRIES):
            return self._with_digits(digits, digits[:_SHORTEST_PLMN], "IMSI")
        country = digits[:3]
        if len(country) < 3 or not country.isdigit():
            return self._with_digits(digits, "", "IMSI")

        def unassigned(attempt: int) -> bytes:  # no country's code begins with 8 or 1
            rest = int.from_bytes(self._drawn(2, "MCC", country, attempt)) % 100
            return b"%d%02d" % (8 if attempt < 500 else 1, rest)

        new = self._unique(self._countries, country.encode(), unassigned)
        return self._with_digits(digits, new.decode(), "IMSI")

    def imei(self, digits: str) -> str:
        """An IMEI and its IMEISV keep their common part."""
        return self._with_digits(digits, "", "IMEI")

    def _with_digits(self, digits: str, start: str, kind: str) -> str:
        """A filler, or another half-octet that is no digit, stays as it is."""
        if digits not in self.digits:
            new = start
            for place in range(len(start), len(digits)):
                drawn = int.from_bytes(self._drawn(2, kind, digits[:place]))
                shift = drawn % 9 + 1 if place == len(start) else drawn
                digit = digits[place]
                new += str((int(digit) + shift) % 10) if digit.isdigit() else digit
            self.digits[digits] = new
        return self.digits[digits]

    def address(self, packed: bytes) -> bytes:
        """From ranges that no host has. An address that names no host stays."""
        if len(packed) == 20:
            return self.address(packed[:4]) + self.address(packed[4:])
        if len(packed) not in (4, 16):
            return self.secret(packed)
        if packed.startswith(_IPV4_MAPPED):
            return _IPV4_MAPPED + self.address(packed[-4:])
        if packed not in self.addresses and (
            not packed.strip(b"\0")
            or packed == b"\xff" * 4
            or ipaddress.ip_address(packed).is_multicast
        ):
            return packed

        def draw(attempt: int) -> bytes:
            drawn = self._drawn(len(packed), "address", packed, attempt)
            if len(packed) == 4:
                return bytes([240 | drawn[0] & 7]) + drawn[1:]
            # The halves are drawn apart, since NAS gives a UE only the second.
            return _IPV6_DOCUMENTATION + drawn[:4] + self.interface_id(packed[8:])

        return self.noted(packed, self._unique(self.addresses, packed, draw))

    def interface_id(self, octets: bytes) -> bytes:
        return self._drawn(len(octets), "interface", octets)

    def address_text(self, text: str) -> str:
        """Raises ValueError if it is no IP address."""
        return str(ipaddress.ip_address(self.address(ipaddress.ip_address(text).packed)))

    def name(self, original: bytes) -> bytes:
        """Punctuation and control characters stay, so a name that is not valid stays so."""
        if original == _OWN_NAME:
            return original

        def draw(attempt: int) -> bytes:
            drawn = self._drawn(len(original), "name", original, attempt)
            return bytes(itertools.starmap(_character, zip(original, drawn, strict=True)))

        return self._unique(self.names, original, draw)

    def secret(self, original: bytes) -> bytes:
        """A key, a challenge or a MAC. One of zeros tells of a fault, and stays."""
        if not any(original):
            return original
        return self.noted(original, self._drawn(len(original), "secret", original))

    def blank(self, what: str, original: bytes) -> bytes:
        """Zeros, and at the end a mark by which equal contents can still be told."""
        if len(original) < 2 or not any(original):
            return original
        self.left_out.add(what)
        mark = self._drawn(min(len(original), _MARK_OCTETS), "mark", original)
        return self.noted(original, mark.rjust(len(original), b"\0"))

    def zeros(self, what: str, original: bytes) -> bytes:
        if any(original):
            self.left_out.add(what)
        return bytes(len(original))

    def kept(self, original: bytes) -> bytes:
        """Harmless octets are noted too, or a text that quotes them would lose them."""
        self.octets.setdefault(original, original)
        return original

    def noted(self, original: bytes, new: bytes) -> bytes:
        self.octets[original] = new
        return new


def _character(original: int, drawn: int) -> int:
    if original >= 0x80:
        return 0xC0 | drawn
    return original if original < 0x20 or original in _PUNCTUATION else _LETTERS[drawn % 26]


def swapped(digits: str) -> str:
    """BCD has the second digit first in each octet."""
    return "".join(low + high for high, low in zip(digits[::2], digits[1::2], strict=True))
