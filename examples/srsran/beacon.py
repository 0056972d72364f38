"""A neighbour cell that can be measured but not used: only PSS, SSS and reference signals.

The formulas are those of TS 36.211, clauses 6.10.1, 6.11 and 7.2, for FDD, one antenna port and
the normal cyclic prefix.
"""

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.complex64]


def radio_frame(pci: int, prbs: int, sample_rate: int) -> Samples:
    """10 ms in which every resource element that is used has amplitude 1."""
    size = sample_rate // 15000
    grid = np.zeros((20, 7, size), complex)  # slot, symbol, FFT bin
    cell, centre = _bins(12 * prbs), _bins(62)
    for slot in range(20):
        for symbol, shift in ((0, 0), (4, 3)):
            seed = 1024 * (7 * (slot + 1) + symbol + 1) * (2 * pci + 1) + 2 * pci + 1
            signs = 1 - 2 * _gold(seed, 440)
            values = (signs[0::2] + 1j * signs[1::2])[110 - prbs : 110 + prbs] / np.sqrt(2)
            grid[slot, symbol, cell[(shift + pci) % 6 :: 6]] = values
    for slot in (0, 10):
        grid[slot, 5, centre] = _secondary(pci, second_half=slot == 10)
        grid[slot, 6, centre] = _primary(pci)
    parts = []
    for number, wave in enumerate(np.fft.ifft(grid, norm="forward").reshape(-1, size)):
        prefix = (144 if number % 7 else 160) * size // 2048
        parts += [wave[-prefix:], wave]
    return np.concatenate(parts).astype(np.complex64)


def _bins(count: int) -> NDArray[np.int_]:
    return np.delete(np.arange(-count // 2, count // 2 + 1), count // 2)


def _register(start: list[int], taps: tuple[int, ...], length: int) -> NDArray[np.int_]:
    bits = list(start)
    for position in range(length - len(start)):
        bits.append(sum(bits[position + tap] for tap in taps) % 2)
    return np.array(bits)


def _gold(seed: int, length: int) -> NDArray[np.int_]:
    first = _register([1] + [0] * 30, (0, 3), 1600 + length)
    second = _register([seed >> bit & 1 for bit in range(31)], (0, 1, 2, 3), 1600 + length)
    return (first ^ second)[1600:]


def _primary(pci: int) -> NDArray[np.complex128]:
    n = np.r_[0:31, 32:63]
    return np.asarray(np.exp(-1j * np.pi * (25, 29, 34)[pci % 3] * n * (n + 1) / 63))


def _secondary(pci: int, *, second_half: bool) -> NDArray[np.int_]:
    def sequence(taps: tuple[int, ...], shift: int) -> NDArray[np.int_]:
        return np.roll(1 - 2 * _register([0, 0, 0, 0, 1], taps, 31), -shift)

    group, sector = divmod(pci, 3)
    q = (group + group // 30 * (group // 30 + 1) // 2) // 30
    m = group + q * (q + 1) // 2
    even, odd = m % 31, (m + m // 31 + 1) % 31
    if second_half:
        even, odd = odd, even
    evens = sequence((0, 2), even) * sequence((0, 3), sector)
    odds = sequence((0, 2), odd) * sequence((0, 3), sector + 3) * sequence((0, 1, 2, 4), even % 8)
    return np.column_stack((evens, odds)).ravel()
