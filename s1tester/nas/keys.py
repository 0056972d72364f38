"""The key hierarchy of TS 33.401 annex A."""

import hmac

from s1tester.nas.fields import encode_plmn


def _derive(key: bytes, function_code: int, *parameters: bytes) -> bytes:
    text = b"".join(parameter + len(parameter).to_bytes(2) for parameter in parameters)
    return hmac.digest(key, bytes([function_code]) + text, "sha256")


def derive_kasme(ck: bytes, ik: bytes, serving_plmn: str, autn: bytes) -> bytes:
    return _derive(ck + ik, 0x10, encode_plmn(serving_plmn), autn[:6])


def derive_ciphering_key(kasme: bytes, algorithm: int) -> bytes:
    return _derive(kasme, 0x15, b"\x01", bytes([algorithm]))[16:]


def derive_integrity_key(kasme: bytes, algorithm: int) -> bytes:
    return _derive(kasme, 0x15, b"\x02", bytes([algorithm]))[16:]


def derive_kenb_star(key: bytes, pci: int, downlink_earfcn: int) -> bytes:
    """The key for a handover's target cell, from the KeNB in use or from a fresh NH (annex A.5)."""
    earfcn = downlink_earfcn.to_bytes(2 if downlink_earfcn <= 0xFFFF else 3)
    return _derive(key, 0x13, pci.to_bytes(2), earfcn)


class KeyChain:
    """The KeNB of one connection, and the next-hop keys that follow from it."""

    def __init__(self, kasme: bytes, uplink_count: int) -> None:
        self._kasme = kasme
        self.kenb = _derive(kasme, 0x11, uplink_count.to_bytes(4))
        self.ncc = 0
        self.nh = self.kenb

    def advance(self) -> tuple[int, bytes]:
        self.ncc = (self.ncc + 1) % 8
        self.nh = _derive(self._kasme, 0x12, self.nh)
        return self.ncc, self.nh
