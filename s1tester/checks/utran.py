"""The container of a handover to UTRAN, which must hold the UE's history (8.4.1.2).

It is RANAP's Source RNC to Target RNC Transparent Container (TS 25.413 9.2.1.28). Only its outline
is read here: pycrate's RANAP takes 0.3 s and 15 MB to import, while the eNB's TS1RELOCprep runs.
"""

from collections.abc import Iterator

from s1tester.checks.breach import Breach
from s1tester.codec import CodecError, Pdu, Protocol
from s1tester.codec.bits import Reader

_IE = "Source-ToTarget-TransparentContainer"
UE_HISTORY = 200  # the id of RANAP's extension
_ALGORITHM_BITS, _KEY_OCTETS = 4, 16


def check_utran_container(protocol: Protocol, pdu: Pdu) -> Iterator[Breach]:
    if pdu.name != "HandoverRequired" or pdu.get("HandoverType") != "ltetoutran":
        return
    if not isinstance(container := pdu.get(_IE), str):
        return  # its absence is reported with the other IEs
    try:
        history = read_extensions(Reader(bytes.fromhex(container))).get(UE_HISTORY)
    except CodecError as error:
        yield _breach("is not an RNC's", "a Source RNC to Target RNC container", str(error))
        return
    if history is None:
        yield _breach("lacks UE History Information", "present", "absent")
        return
    try:
        reader = Reader(Reader(history).read_open())
        protocol.module.type("UE-HistoryInformation").decode(reader)
        _finish(reader)
    except CodecError as error:
        yield _breach("has a UE History Information that does not decode", "valid PER", str(error))


def _breach(what: str, expected: str, actual: str) -> Breach:
    summary = f"HandoverRequired: the container for UTRAN {what}"
    return Breach("container", summary, expected, actual, (_IE,), clause="8.4.1.2")


def _finish(reader: Reader) -> None:
    reader.note_surplus()
    if reader.problem:
        raise CodecError(reader.problem)


def _flags(reader: Reader, count: int) -> list[int]:
    return [reader.read_bit() for _ in range(count)]


def read_extensions(reader: Reader) -> dict[int, bytes]:
    """Reads a whole container, and gives its extensions by id."""
    has_additions = reader.read_bit()
    integrity, integrity_key, cipher, cipher_key, cs_cipher, ps_cipher = _flags(reader, 6)
    d_rnti, target_cell, channels, has_extensions = _flags(reader, 4)
    reader.read_open()  # the RRC container
    reader.read_bit()  # the number of Iu instances
    reader.read(7 if reader.read_bit() else 1)  # the relocation type, which is extensible
    for algorithm, key in ((integrity, integrity_key), (cipher, cipher_key)):
        reader.read(_ALGORITHM_BITS * algorithm)
        if key:
            reader.read_aligned(_KEY_OCTETS)
    reader.read(_ALGORITHM_BITS * (cs_cipher + ps_cipher))
    for _ in range(d_rnti + target_cell):
        reader.read_aligned(reader.read(2) + 1)
    if channels:
        _skip_channel_mapping(reader)
    extensions = _end_of_sequence(reader, has_extensions, has_additions)
    _finish(reader)
    return extensions


def _skip_channel_mapping(reader: Reader) -> None:
    for _ in range(reader.read_aligned(1)[0] + 1):
        has_additions, has_extensions = _flags(reader, 2)
        reader.read(8)  # the RAB ID
        for _ in range(reader.read(3) + 1):
            channel_additions, *channel_ids, channel_extensions = _flags(reader, 5)
            if any(channel_ids):
                reader.read_aligned(sum(channel_ids))
            _end_of_sequence(reader, channel_extensions, channel_additions)
        _end_of_sequence(reader, has_extensions, has_additions)


def _end_of_sequence(reader: Reader, has_extensions: int, has_additions: int) -> dict[int, bytes]:
    """Reads its iE-Extensions, and passes over what a later release put after them."""
    count = int.from_bytes(reader.read_aligned(2)) + 1 if has_extensions else 0
    fields = [reader.read_labelled() for _ in range(count)]
    if has_additions:
        for _ in range(sum(_flags(reader, reader.read(7) + 1))):
            reader.read_open()
    return {ie_id: value for ie_id, _, value in fields}
