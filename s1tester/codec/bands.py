"""The E-UTRA operating bands and their channel numbers (TS 36.101 table 5.7.3-1)."""

from dataclasses import dataclass
from typing import Literal

Duplex = Literal["fdd", "tdd", "downlink-only"]

# The highest values that the fields of Release 8 can hold (maxFBI and maxEARFCN of TS 36.331).
MAX_RELEASE_8_BAND = 64
MAX_RELEASE_8_EARFCN = 65535


@dataclass(frozen=True)
class Band:
    number: int
    duplex: Duplex
    earfcns: range  # downlink
    uplink_earfcns: range  # the same for TDD; shorter for bands 66 and 70; empty if there is none

    @property
    def middle(self) -> int:
        """A downlink EARFCN that leaves room for the widest channel, and has an uplink."""
        return self.earfcns.start + len(self.uplink_earfcns or self.earfcns) // 2

    def uplink_of(self, earfcn: int) -> int | None:
        """The uplink EARFCN at the band's usual distance from this downlink one."""
        uplink = earfcn - self.earfcns.start + self.uplink_earfcns.start
        return uplink if uplink in self.uplink_earfcns else None


# Band: first and last downlink EARFCN, first and last uplink EARFCN.
_FDD = {
    1: (0, 599, 18000, 18599),
    2: (600, 1199, 18600, 19199),
    3: (1200, 1949, 19200, 19949),
    4: (1950, 2399, 19950, 20399),
    5: (2400, 2649, 20400, 20649),
    6: (2650, 2749, 20650, 20749),
    7: (2750, 3449, 20750, 21449),
    8: (3450, 3799, 21450, 21799),
    9: (3800, 4149, 21800, 22149),
    10: (4150, 4749, 22150, 22749),
    11: (4750, 4949, 22750, 22949),
    12: (5010, 5179, 23010, 23179),
    13: (5180, 5279, 23180, 23279),
    14: (5280, 5379, 23280, 23379),
    17: (5730, 5849, 23730, 23849),
    18: (5850, 5999, 23850, 23999),
    19: (6000, 6149, 24000, 24149),
    20: (6150, 6449, 24150, 24449),
    21: (6450, 6599, 24450, 24599),
    22: (6600, 7399, 24600, 25399),
    23: (7500, 7699, 25500, 25699),
    24: (7700, 8039, 25700, 26039),
    25: (8040, 8689, 26040, 26689),
    26: (8690, 9039, 26690, 27039),
    27: (9040, 9209, 27040, 27209),
    28: (9210, 9659, 27210, 27659),
    30: (9770, 9869, 27660, 27759),
    31: (9870, 9919, 27760, 27809),
    65: (65536, 66435, 131072, 131971),
    66: (66436, 67335, 131972, 132671),
    68: (67536, 67835, 132672, 132971),
    70: (68336, 68585, 132972, 133121),
    71: (68586, 68935, 133122, 133471),
    72: (68936, 68985, 133472, 133521),
    73: (68986, 69035, 133522, 133571),
    74: (69036, 69465, 133572, 134001),
    85: (70366, 70545, 134002, 134181),
    87: (70546, 70595, 134182, 134231),
    88: (70596, 70645, 134232, 134281),
    103: (70646, 70655, 134282, 134291),
    106: (70656, 70705, 134292, 134341),
}
# Band: first and last EARFCN.
_TDD = {
    33: (36000, 36199),
    34: (36200, 36349),
    35: (36350, 36949),
    36: (36950, 37549),
    37: (37550, 37749),
    38: (37750, 38249),
    39: (38250, 38649),
    40: (38650, 39649),
    41: (39650, 41589),
    42: (41590, 43589),
    43: (43590, 45589),
    44: (45590, 46589),
    45: (46590, 46789),
    46: (46790, 54539),
    47: (54540, 55239),
    48: (55240, 56739),
    49: (56740, 58239),
    50: (58240, 59089),
    51: (59090, 59139),
    52: (59140, 60139),
    53: (60140, 60254),
    54: (60255, 60304),
}
_DOWNLINK_ONLY = {
    29: (9660, 9769),
    32: (9920, 10359),
    67: (67336, 67535),
    69: (67836, 68335),
    75: (69466, 70315),
    76: (70316, 70365),
}


def _span(first: int, last: int) -> range:
    return range(first, last + 1)


_ALL = [
    *(Band(n, "fdd", _span(*ends[:2]), _span(*ends[2:])) for n, ends in _FDD.items()),
    *(Band(n, "tdd", _span(*ends), _span(*ends)) for n, ends in _TDD.items()),
    *(Band(n, "downlink-only", _span(*ends), range(0)) for n, ends in _DOWNLINK_ONLY.items()),
]
BANDS: dict[int, Band] = {band.number: band for band in sorted(_ALL, key=lambda b: b.number)}


def band_of(earfcn: int) -> Band | None:
    """The band that has this downlink EARFCN."""
    return next((band for band in BANDS.values() if earfcn in band.earfcns), None)


@dataclass(frozen=True)
class Carrier:
    """The frequency of one cell."""

    band: int
    earfcn: int
    uplink_earfcn: int
    tdd: bool

    @property
    def resource_blocks(self) -> int:
        """Those of 10 MHz, or of a narrower channel where that would reach out of the band."""
        band = BANDS.get(self.band)
        if band is None:
            return 50
        # An EARFCN is 100 kHz, so half a channel has as many of them as it has resource blocks.
        room = min(self.earfcn - band.earfcns.start, band.earfcns.stop - self.earfcn)
        return next((blocks for blocks in (50, 25) if blocks <= room), 15)


def carrier(band: int, earfcn: int | None = None) -> Carrier:
    """A cell on this band, at this EARFCN if the band has it.

    A band that is not in the table keeps the EARFCN given. With none, band 1 stands in.
    """
    known = BANDS.get(band)
    if known is None and earfcn is not None:
        overlapping = band_of(earfcn)
        uplink = overlapping.uplink_of(earfcn) if overlapping else None
        tdd = overlapping is not None and overlapping.duplex == "tdd"
        return Carrier(band, earfcn, earfcn if uplink is None else uplink, tdd)
    known = known or BANDS[1]
    downlink = earfcn if earfcn is not None and earfcn in known.earfcns else known.middle
    uplink = known.uplink_of(downlink) or known.uplink_of(known.middle) or downlink
    return Carrier(known.number, downlink, uplink, known.duplex == "tdd")
