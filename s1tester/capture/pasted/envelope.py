"""What the first octets of an S1AP or X2AP PDU tell without decoding it."""

_KINDS, _CRITICALITIES = (0x00, 0x20, 0x40), (0x00, 0x40, 0x80)
_FRAGMENT = 1 << 14
_MOST_IES = 100


def length_of(data: bytes) -> int | None:
    """That of the whole PDU, or the least that it can be. None if no PDU begins so."""
    if not data or data[0] not in _KINDS or (len(data) > 2 and data[2] not in _CRITICALITIES):
        return None
    at = 3
    while at < len(data) and data[at] >= 0xC0:
        at += 1 + _FRAGMENT * (data[at] & 0x3F)
    if at >= len(data):
        return at + 1
    if data[at] < 0x80:
        return at + 1 + data[at]
    return at + 2 + (int.from_bytes(data[at : at + 2].ljust(2, b"\0")) & 0x3FFF)


def is_whole(data: bytes) -> bool:
    return length_of(data) == len(data)


def begins_pdu(data: bytes) -> bool:
    """It goes on as nearly all do, with a small number of IEs."""
    if len(data) < 7 or length_of(data) is None:
        return False
    body = data[5:8] if 0x80 <= data[3] < 0xC0 else data[4:7]
    return 0 < int.from_bytes(body) < _MOST_IES and len(body) == 3
