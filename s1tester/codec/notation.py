"""How people write the strings of bits and octets: `001-01`, `10.0.0.1`, `[EEA1, EEA2]`.

Values are decoded straight into these forms, so cases, the simulator and reports all use the same.
"""

import ipaddress
import re
from functools import lru_cache

from s1tester.codec.bits import CodecError

_HEX_SEPARATORS = re.compile(r"0[xX]|[\s:,]")
_PLMN = re.compile(r"(\d{3})[-/ \u2010\u2011\u2013](\d{2,3})", re.ASCII)
_NUMBER = re.compile(r"[+-]?(0x[0-9a-f]+|0b[01]+|[0-9]+)")


def parse_hex(text: str) -> bytes:
    """Hex as it is pasted: with spaces, colons, commas or 0x."""
    try:
        return bytes.fromhex(text)
    except ValueError:
        groups = _HEX_SEPARATORS.split(text)
    if not re.fullmatch("[0-9a-fA-F]*", "".join(groups)):
        raise CodecError(f"'{text[:40]}' is not hex")
    # Each group by itself: 0x1,0x2 must not become the one octet 12.
    if any(len(group) & 1 for group in groups):
        raise CodecError(f"'{text[:40]}' has an odd number of hex digits")
    return bytes.fromhex("".join(groups))


def parse_number(text: str) -> int:
    """Decimal, 0x or 0b. Leading zeros never mean octal."""
    digits = text.strip().replace("_", "").lower()
    if len(digits) > 600 or not _NUMBER.fullmatch(digits):
        raise CodecError(f"'{text[:40]}' is not a whole number")
    return int(digits, 0 if "x" in digits or "b" in digits else 10)


def parse_identifier(text: str) -> int:
    """A number that tools also print as bare hex, so that 0010 could mean 10 or 16."""
    digits = text.strip()
    if re.fullmatch("0[0-9]+", digits) and len(digits.lstrip("0")) > 1:
        raise CodecError(
            f"'{text}' could be decimal or hex: write {digits.lstrip('0')} or 0x{text}"
        )
    return parse_number(text)


@lru_cache(maxsize=256)
def show_plmn(octets: bytes) -> str:
    """MCC-MNC. The digits run in order, with a filler before a two-digit MNC (9.2.3.8)."""
    digits = bytes(octet >> 4 | octet << 4 & 0xF0 for octet in octets).hex()
    text = f"{digits[:3]}-{digits[3:].removeprefix('f')}"
    return text if _PLMN.fullmatch(text) else f"0x{octets.hex()}"


@lru_cache(maxsize=256)
def parse_plmn(text: str) -> bytes:
    if text.startswith("0x"):
        return parse_hex(text)
    found = _PLMN.fullmatch(text.strip())
    if not found:
        raise CodecError(f"'{text[:40]}' is not a PLMN: write MCC-MNC, such as 001-01 or 311-280")
    swapped = bytes.fromhex(found[1] + found[2].rjust(3, "f"))
    return bytes(octet >> 4 | octet << 4 & 0xF0 for octet in swapped)


def show_bits(data: bytes, length: int) -> str:
    return f"{data.hex()}/{length}" if length & 7 else data.hex()


def parse_bits(text: str) -> tuple[bytes, int]:
    """Hex, or hex/length with the bits to the left."""
    digits, _, length = text.partition("/")
    data = parse_hex(digits)
    size = parse_number(length) if length else 8 * len(data)
    if size < 0 or (size + 7) >> 3 != len(data):
        raise CodecError(f"{len(data)} octets do not hold exactly {size} bits")
    if size & 7 and data[-1] & 0xFF >> (size & 7):
        raise CodecError(f"'{text[:40]}' has bits beyond its length: write the bits to the left")
    return data, size


def show_address(data: bytes, length: int) -> str:
    """IPv4, IPv6, or both joined by a plus (TS 36.414)."""
    if length == 32:
        return f"{data[0]}.{data[1]}.{data[2]}.{data[3]}"
    if length == 128:
        return str(ipaddress.IPv6Address(data))
    if length == 160:
        return f"{show_address(data[:4], 32)}+{show_address(data[4:], 128)}"
    return f"{data.hex()}/{length}"


@lru_cache(maxsize=256)
def parse_address(text: str) -> tuple[bytes, int]:
    if "/" in text:
        return parse_bits(text)
    try:
        parts = [ipaddress.ip_address(part.strip()).packed for part in text.split("+")]
    except ValueError:
        parts = []
    if list(map(len, parts)) not in ([4], [16], [4, 16]):
        raise CodecError(f"'{text[:60]}' is not an IPv4 address, an IPv6 address or IPv4+IPv6")
    data = b"".join(parts)
    return data, 8 * len(data)
