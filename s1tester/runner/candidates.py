"""The ordinary handovers that discovery tries, the likeliest first."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from s1tester.codec.bands import BANDS, MAX_RELEASE_8_BAND, band_of
from s1tester.profile.model import Cell
from s1tester.runner.device import Device

_COMMON_BANDS = (1, 3, 7, 20, 28, 8, 2, 4, 5, 12, 13, 38, 40, 41, 42, 43, 48, 66, 71)
# Sectors are counted from 0 or 1, and further carriers in tens or in the upper four bits.
_COMMON_CELL_NUMBERS = (1, 0, 2, 3, 10, 11, 12, 13, 20, 21, 22, 23, 16, 17, 31, 32, 33, 160)
_MOST_CSGS = 4


def _band_sets() -> list[tuple[int, ...]]:
    """Three UEs between them have every band. One with all would exceed the 64 that RRC allows."""
    ordered = list(dict.fromkeys((*_COMMON_BANDS, *BANDS)))
    tdd = [band for band in ordered if BANDS[band].duplex == "tdd"]
    low = [band for band in ordered if band not in tdd and band <= MAX_RELEASE_8_BAND]
    high = [band for band in ordered if band not in low + tdd]
    # A source cell above band 64 needs an extension of AS-Config, on which srsENB crashes.
    return [tuple(low), tuple(tdd), (low[0], *high)]


BAND_SETS = _band_sets()


class Candidate(NamedTuple):
    cell: Cell
    bands: tuple[int, ...] = ()  # of the UE, unless the cell has its band


def first_candidates(
    device: Device, declared: Cell | None, heard_of: list[Cell], ue_bands: Sequence[int] = ()
) -> Iterator[Candidate]:
    """A declared cell is the only one tried. Otherwise it is every cell that the eNB id allows.

    `ue_bands` are those of a UE from a capture, which is then the only UE tried.
    """
    band_sets = [tuple(ue_bands)] if ue_bands else BAND_SETS
    for cell in [declared] if declared else _possible_cells(device, heard_of):
        if cell.band:
            yield Candidate(cell)
        if not (declared and declared.band):
            unknown = cell.model_copy(update={"band": None, "earfcn": None})
            yield from (Candidate(unknown, bands) for bands in band_sets)


def _possible_cells(device: Device, heard_of: list[Cell]) -> Iterator[Cell]:
    possible = range(1 << device.cell_bits)
    numbers = dict.fromkeys(n for n in (*_COMMON_CELL_NUMBERS, *possible) if n in possible)
    ids = [device.id << device.cell_bits | number for number in numbers]
    known = {cell.id for cell in heard_of}
    cells = [*heard_of, *(Cell.model_construct(id=each) for each in ids if each not in known)]
    yield from cells
    # S1 Setup names the CSGs but not their cells, and a closed cell admits only its members.
    for csg_id in device.csg_ids[:_MOST_CSGS]:
        for cell in cells[: len(_COMMON_CELL_NUMBERS)]:
            for access in ("closed", "hybrid"):
                yield cell.model_copy(update={"access": access, "csg_id": csg_id})


def single_bands(admitted: Candidate, earfcn: int | None) -> Iterator[Candidate]:
    """UEs with one band each, to tell which is the cell's. The handover command may have said."""
    if earfcn is not None and (band := band_of(earfcn)):
        yield Candidate(admitted.cell.model_copy(update={"band": band.number, "earfcn": earfcn}))
    for number in admitted.bands:
        yield Candidate(admitted.cell.model_copy(update={"band": number}))
