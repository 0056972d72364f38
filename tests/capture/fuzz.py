"""Damaged captures and damaged hex: python -m tests.capture.fuzz FOLDER ROUNDS [FIRST SEED]"""

import random
import sys
import time
from pathlib import Path

from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.errors import InputError
from s1tester.results.validate import checked_results
from tests.audit import messages as m
from tests.audit import test_user_plane as user_plane
from tests.audit import wire as w
from tests.capture import wrapping
from tests.capture.samples import busy, written
from tests.capture.test_doubts import as_exported, by_text2pcap
from tests.capture.test_pasted import FORMS, PDUS
from tests.capture.test_properties import duplicated, stored, wrapped

MOST_SECONDS = 5  # of CPU, for one input
PIECES = [b"\xff" * 4, bytes(4), b"\x7f\xff\xff\xff", b"\x0a\x0d\x0d\x0a", w.pcap_header()]
SIGNS = [
    *"\"'\\{}[]()|*:,;#\n\t -",
    "0x",
    "/*",
    "\\x",
    "b'",
    "\n*\nffffffff\n",
    "9" * 5000,
    "é",
    "\0",
]


def damaged(data, chance, pieces):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 2, 6])):
        at, piece = chance.randrange(len(data) + 1), chance.choice(pieces)
        match chance.randrange(6):
            case 0:
                data[at : at + len(piece)] = piece
            case 1:
                data[at:at] = chance.choice([piece, data[at : at + 40] * 200])
            case 2:
                del data[at : at + chance.choice([1, 4, 9999])]
            case _:
                data[at : at + 1] = chance.randbytes(1)
    return bytes(data)


def with_gtp_u(chance):
    talk = user_plane.attached()
    for play, _ in chance.sample([*user_plane.CAPTURES.values()], 4):
        play(talk)
    return talk.frames


def damaged_capture(chance):
    if chance.random() < 0.15:
        log = [(at % 2, damaged(pdu, chance, PIECES)[:999]) for at, pdu in enumerate(PDUS)]
        content = chance.choice([as_exported, by_text2pcap])(
            [*log, *enumerate(PDUS[:2])], chance.randrange(2)
        )
        return [damaged(content, chance, PIECES)]
    frames = busy(faulty=True) if chance.random() < 0.7 else with_gtp_u(chance)
    frames = wrapped(duplicated(frames, chance), chance)
    if chance.random() < 0.4:
        return [damaged(each, chance, PIECES) for each in stored(frames, chance)]
    link_type, wrap = chance.choice([*wrapping.LINKS.values()])
    spoilt = (
        (time * chance.choice([1] * 30 + [-9, 1e6]), damaged(wrap(data), chance, PIECES))
        if chance.random() < 0.4
        else (time, wrap(data))
        for time, data in frames
    )
    return [w.pcap(spoilt, link_type)]


def fuzz(folder, rounds, first=0):
    read = refused = decoded = 0
    for seed in range(first, first + rounds):
        chance, started = random.Random(seed), time.process_time()
        try:
            checked_results(m.audit_files(written(folder, *damaged_capture(chance))), folder)
            read += 1
        except InputError as error:
            assert "part-" in str(error), (seed, error)
            refused += 1
        for _ in range(4):
            text = "\n".join(
                chance.choice([*FORMS.values()])(chance.choice(PDUS)) for _ in range(3)
            )
            given = damaged(text.encode(), chance, [each.encode() for each in SIGNS])
            done = CliRunner().invoke(main, ["decode"], input=given, catch_exceptions=False)
            assert done.exit_code in (0, 2), seed
            decoded += bool(done.stdout)
        assert time.process_time() - started < MOST_SECONDS, seed
    print(read, refused, decoded)


if __name__ == "__main__":
    fuzz(Path(sys.argv[1]), *map(int, sys.argv[2:]))
