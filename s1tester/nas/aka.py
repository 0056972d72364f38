"""Authentication and key agreement (TS 33.102 clause 6.3), with Milenage or the XOR algorithm."""

import hmac
from abc import ABC, abstractmethod

from s1tester.nas.subscriber import Sim

# MAC-S is computed over a dummy AMF, since the real one is not sent back.
_RESYNC_AMF = bytes(2)


def _xor(left: bytes, right: bytes) -> bytes:
    return (int.from_bytes(left) ^ int.from_bytes(right)).to_bytes(len(left))


def _rotate(block: bytes, octets: int) -> bytes:
    return block[octets:] + block[:octets]


class Challenge(ABC):
    """All that follows from one SIM and one RAND, at either end."""

    rand: bytes
    res: bytes
    ck: bytes
    ik: bytes
    ak: bytes
    resync_ak: bytes

    @abstractmethod
    def mac_a(self, sqn: bytes, amf: bytes) -> bytes:
        """f1"""

    @abstractmethod
    def mac_s(self, sqn: bytes, amf: bytes) -> bytes:
        """f1*"""

    def autn(self, sqn: int, amf: bytes) -> bytes:
        octets = sqn.to_bytes(6)
        return _xor(octets, self.ak) + amf + self.mac_a(octets, amf)

    def auts(self, sqn: int) -> bytes:
        octets = sqn.to_bytes(6)
        return _xor(octets, self.resync_ak) + self.mac_s(octets, _RESYNC_AMF)

    def sqn_in_autn(self, autn: bytes) -> int | None:
        """The network's sequence number, or None if the token was not made with this key."""
        if len(autn) != 16:
            return None
        sqn = int.from_bytes(_xor(autn[:6], self.ak))
        return sqn if hmac.compare_digest(autn, self.autn(sqn, autn[6:8])) else None

    def sqn_in_auts(self, auts: bytes) -> int | None:
        """The SIM's sequence number, or None if the token was not made with this key."""
        if len(auts) != 14:
            return None
        sqn = int.from_bytes(_xor(auts[:6], self.resync_ak))
        return sqn if hmac.compare_digest(auts, self.auts(sqn)) else None

    def accepts(self, res: bytes) -> bool:
        """A SIM may be set up to send as few as the first four octets of RES."""
        return len(res) >= 4 and hmac.compare_digest(res, self.res[: len(res)])


class _Milenage(Challenge):
    """TS 35.206, with the default constants."""

    def __init__(self, sim: Sim, rand: bytes) -> None:
        from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes

        self._encrypt = Cipher(algorithms.AES(sim.k), modes.ECB()).encryptor().update
        op = sim.op or b""
        self._opc = sim.opc or _xor(self._encrypt(op), op)
        self._temp = self._encrypt(_xor(rand, self._opc))
        masked = _xor(self._temp, self._opc)
        out2, self.ck, self.ik, out5 = (
            self._output(_rotate(masked, rotation), constant.to_bytes(16))
            for rotation, constant in ((0, 1), (4, 2), (8, 4), (12, 8))
        )
        self.rand, self.res, self.ak, self.resync_ak = rand, out2[8:], out2[:6], out5[:6]

    def _output(self, rotated: bytes, addend: bytes) -> bytes:
        return _xor(self._encrypt(_xor(rotated, addend)), self._opc)

    def _out1(self, sqn: bytes, amf: bytes) -> bytes:
        return self._output(_rotate(_xor((sqn + amf) * 2, self._opc), 8), self._temp)

    def mac_a(self, sqn: bytes, amf: bytes) -> bytes:
        return self._out1(sqn, amf)[:8]

    def mac_s(self, sqn: bytes, amf: bytes) -> bytes:
        return self._out1(sqn, amf)[8:]


class _Xor(Challenge):
    """The test algorithm of TS 34.108 clause 8.1.2, in which f1* is f1 and f5* is f5."""

    def __init__(self, sim: Sim, rand: bytes) -> None:
        self.rand = rand
        self.res = _xor(sim.k, rand)
        self.ck, self.ik = _rotate(self.res, 1), _rotate(self.res, 2)
        self.ak = self.resync_ak = self.res[3:9]

    def mac_a(self, sqn: bytes, amf: bytes) -> bytes:
        return _xor(self.res[:8], sqn + amf)

    def mac_s(self, sqn: bytes, amf: bytes) -> bytes:
        return self.mac_a(sqn, amf)


def challenge(sim: Sim, rand: bytes) -> Challenge:
    return _Xor(sim, rand) if sim.algorithm == "xor" else _Milenage(sim, rand)
