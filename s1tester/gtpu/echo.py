"""Path supervision (TS 29.281 7.2). An eNB that gets no Echo Response refuses every bearer."""

from s1tester.gtpu.packets import ECHO_REQUEST, ECHO_RESPONSE, Packet

_VERSION_AND_TYPE, _GTP_V1 = 0xF0, 0x30
_HAS_SEQUENCE = 0x02
_RECOVERY = bytes([14, 0])  # the sender sets the restart counter to zero (7.2.2)


def echo_request(sequence: int) -> bytes:
    return Packet(ECHO_REQUEST, 0, sequence=sequence).encode()


def echo_response(datagram: bytes) -> bytes | None:
    """None unless the datagram is an Echo Request."""
    if (
        len(datagram) < 8
        or datagram[1] != ECHO_REQUEST
        or datagram[0] & _VERSION_AND_TYPE != _GTP_V1
    ):
        return None
    sequence = int.from_bytes(datagram[8:10]) if datagram[0] & _HAS_SEQUENCE else 0
    return Packet(ECHO_RESPONSE, 0, _RECOVERY, sequence).encode()
