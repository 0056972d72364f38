"""128-EIA2, 128-EEA2 and the security header around a NAS message (TS 24.301 clause 4.4)."""

import hmac
from collections.abc import Iterator
from enum import IntEnum

from s1tester.nas.keys import derive_ciphering_key, derive_integrity_key
from s1tester.nas.messages import EMM, NasError

UPLINK, DOWNLINK = 0, 1
EIA2 = 2
CIPHERS = {"EEA0": 0, "EEA2": 2}
NO_KEY = 7

# A PDU carries only the low bits of its count. An eNB under test may swallow more PDUs in a row
# than those bits can tell, so this many wraps are tried. A count never goes back.
_WRAPS_TRIED = 8
_NEARBY_COUNTS = 8


class Header(IntEnum):
    PLAIN = 0
    INTEGRITY = 1
    CIPHERED = 2
    NEW_INTEGRITY = 3
    NEW_CIPHERED = 4
    PARTLY_CIPHERED = 5  # only the container of a Control Plane Service Request is ciphered
    SERVICE_REQUEST = 12

    @property
    def ciphered(self) -> bool:
        return self in (Header.CIPHERED, Header.NEW_CIPHERED)


def header_of(pdu: bytes) -> Header:
    if len(pdu) < 2:
        raise NasError("a NAS PDU is too short to hold a message")
    kind = pdu[0] >> 4
    if pdu[0] & 0x0F != EMM or kind == Header.PLAIN:
        return Header.PLAIN
    if Header.PARTLY_CIPHERED < kind < Header.SERVICE_REQUEST:
        raise NasError(f"a NAS PDU has the unsupported security header type {kind}")
    header = Header(min(kind, Header.SERVICE_REQUEST))
    if len(pdu) < (4 if header is Header.SERVICE_REQUEST else 8):
        raise NasError("a protected NAS PDU is cut short")
    return header


def unchecked_body(pdu: bytes) -> bytes:
    """What follows the security header, neither verified nor deciphered."""
    return pdu[6:]


def _prefix(count: int, bearer: int, direction: int) -> bytes:
    return (count << 32 | bearer << 27 | direction << 26).to_bytes(8)


def eia2(key: bytes, count: int, bearer: int, direction: int, message: bytes) -> bytes:
    from cryptography.hazmat.primitives.ciphers.algorithms import AES
    from cryptography.hazmat.primitives.cmac import CMAC

    mac = CMAC(AES(key))
    mac.update(_prefix(count, bearer, direction) + message)
    return mac.finalize()[:4]


def eea2(key: bytes, count: int, bearer: int, direction: int, message: bytes) -> bytes:
    from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes

    counter = modes.CTR(_prefix(count, bearer, direction) + bytes(8))
    return Cipher(algorithms.AES(key), counter).encryptor().update(message)


class SecurityContext:
    """One end's keys and counts. `sends` is the direction in which that end sends."""

    def __init__(self, kasme: bytes, ksi: int, cipher: int, sends: int) -> None:
        self.kasme = kasme
        self.ksi = ksi
        self.cipher = cipher
        self.last_sent = -1
        self.last_received = -1
        self._sends, self._receives = sends, 1 - sends
        self._integrity_key = derive_integrity_key(kasme, EIA2)
        self._ciphering_key = derive_ciphering_key(kasme, cipher)

    def protect(self, message: bytes, header: Header = Header.CIPHERED) -> bytes:
        self.last_sent += 1
        if header.ciphered:
            message = self._apply_cipher(self.last_sent, self._sends, message)
        covered = bytes([self.last_sent & 0xFF]) + message
        mac = eia2(self._integrity_key, self.last_sent, 0, self._sends, covered)
        return bytes([header << 4 | EMM]) + mac + covered

    def unprotect(self, pdu: bytes) -> bytes | None:
        """The plain message, or None if the MAC is wrong or the PDU is a replay."""
        if not self._verify(pdu[5:], mac=pdu[1:5], sequence=pdu[5], modulus=256):
            return None
        if header_of(pdu).ciphered:
            return self._apply_cipher(self.last_received, self._receives, unchecked_body(pdu))
        return unchecked_body(pdu)

    def cipher_container(self, value: bytes) -> bytes:
        """For the partly ciphered message that is protected next (clause 4.4.5)."""
        return self._apply_cipher(self.last_sent + 1, self._sends, value)

    def service_request(self) -> bytes:
        """A Service Request is all security header: clause 8.2.25."""
        self.last_sent += 1
        covered = bytes([Header.SERVICE_REQUEST << 4 | EMM, self.ksi << 5 | self.last_sent & 0x1F])
        return covered + eia2(self._integrity_key, self.last_sent, 0, self._sends, covered)[2:]

    def misnumbered(self, pdu: bytes) -> bytes | None:
        """The plain message, if its MAC fits a count near the last, though its number does not."""
        first, body = max(self.last_received, 0), unchecked_body(pdu)
        for count in range(first, first + _NEARBY_COUNTS):
            expected = eia2(self._integrity_key, count, 0, self._receives, pdu[5:])
            if hmac.compare_digest(pdu[1:5], expected):
                ciphered = header_of(pdu).ciphered
                return self._apply_cipher(count, self._receives, body) if ciphered else body
        return None

    def verify_service_request(self, pdu: bytes) -> bool:
        return pdu[1] >> 5 == self.ksi and self._verify(
            pdu[:2], mac=pdu[2:4], sequence=pdu[1] & 0x1F, modulus=32
        )

    def _verify(self, covered: bytes, mac: bytes, sequence: int, modulus: int) -> bool:
        for count in self._possible_counts(sequence, modulus):
            expected = eia2(self._integrity_key, count, 0, self._receives, covered)
            if hmac.compare_digest(mac, expected[-len(mac) :]):
                self.last_received = count
                return True
        return False

    def _possible_counts(self, sequence: int, modulus: int) -> Iterator[int]:
        lowest = self.last_received + 1
        nearest = lowest + (sequence - lowest) % modulus
        return (nearest + wrap * modulus for wrap in range(_WRAPS_TRIED))

    def _apply_cipher(self, count: int, direction: int, message: bytes) -> bytes:
        if self.cipher == CIPHERS["EEA0"]:
            return message
        return eea2(self._ciphering_key, count, 0, direction, message)
