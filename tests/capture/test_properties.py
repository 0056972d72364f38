"""What is done to a capture changes no verdict, or at least fails no sound eNB."""

import random
import resource
import subprocess
import sys
from contextlib import suppress

import pytest

from s1tester.errors import InputError
from tests.audit import messages as m
from tests.audit import wire as w
from tests.capture import wrapping
from tests.capture.samples import (
    busy,
    from_the_mme,
    outcome,
    pcapng,
    snapped,
    through_a_nat,
    written,
)
from tests.capture.test_files import PACKERS
from tests.codec.fuzzing import EFFORT


def duplicated(frames, chance):
    lag, copy = chance.choice([0, 1e-5, 0.004, 0.3, 5]), chance.choice([bytes, through_a_nat])
    share = chance.choice([0.3, 1]) if lag < 0.9 and copy is bytes else 1
    lag = min(lag, 0.004) if copy is through_a_nat else lag
    copies = [(time + lag, copy(data)) for time, data in frames if chance.random() < share]
    return sorted([*frames, *copies], key=lambda frame: frame[0])


def wrapped(frames, chance):
    for _ in range(chance.randrange(4)):
        if chance.random() < 0.3:
            size, order = 8 * chance.randrange(3, 12), chance.choice([1, -1])
            cut = ((time, wrapping.fragments(data, size)[::order]) for time, data in frames)
            frames = [(time, part) for time, parts in cut for part in parts]
        wrap = chance.choice([*wrapping.TUNNELS.values()])
        frames = [(time, wrap(data)) for time, data in frames]
    return frames


def skewed(frames, chance):
    skew = chance.choice([-1, 1]) * chance.choice([0.003, 0.02, 0.5, 40])
    moved = ((time + skew * from_the_mme(data), data) for time, data in frames)
    return sorted(moved, key=lambda frame: frame[0])


def stored(frames, chance):
    """In one file or several: split by time or by turns, compressed, perhaps joined again."""
    link_type, wrap = chance.choice([*wrapping.LINKS.values()])
    frames, count = [(time, wrap(data)) for time, data in frames], chance.choice([1, 2, 5])
    size = len(frames) // count + 1
    parts = [frames[at * size :][:size] for at in range(count)]
    if chance.random() < 0.4:
        times = sorted({time for time, _ in frames})
        parts = [[e for e in frames if e[0] in times[at::count]] for at in range(count)]
    contents = [
        w.pcap(part, link_type, chance.choice("<>"))
        if chance.random() < 0.5
        else pcapng([(*each, 0) for each in part], link_type)
        for part in parts
    ]
    chance.shuffle(contents)
    contents = [b"".join(contents)] if chance.random() < 0.3 else contents
    return [chance.choice([bytes, bytes, *PACKERS])(each) for each in contents]


def spaced(frames):
    """With no two at the same time, so that time alone gives their order."""
    return [(time + number * 2e-5, data) for number, (time, data) in enumerate(frames)]


@pytest.mark.parametrize("faulty", [False, True])
def test_wrapping_compressing_splitting_and_duplicating_change_no_verdict(tmp_path, faulty):
    frames = spaced(busy(faulty))
    expected = outcome(m.audit(tmp_path, w.pcap(frames)))
    assert [*expected[1].values()].count("fail") == 5 * faulty
    for seed in range(40 * EFFORT):
        chance = random.Random(seed)
        changed = chance.choice([duplicated, duplicated, skewed, lambda same, _: same])(
            frames, chance
        )
        files = written(tmp_path, *stored(wrapped(changed, chance), chance))
        assert outcome(m.audit_files(files)) == expected, seed


def test_no_late_start_early_end_or_cut_fails_a_sound_enb(tmp_path):
    whole, judged = spaced(busy(faulty=False)), 0
    for seed in range(150 * EFFORT):
        chance = random.Random(seed)
        frames = skewed(whole, chance) if seed % 3 == 0 else whole
        start, end = sorted(chance.sample(range(len(frames) + 1), 2))
        frames = frames[start * chance.randrange(2) : chance.choice([end, None])]
        content = snapped(wrapped(frames, chance), chance.choice([9999, chance.randrange(40, 250)]))
        with suppress(InputError):  # no PDU may be left
            found = m.troubles(m.audit(tmp_path, content[: -chance.randrange(40) or None]))
            assert {*found.values()} <= {"inconclusive"}, (seed, found)
            judged += 1
    assert judged > 100 * EFFORT


def test_no_input_gives_a_traceback_or_exhausts_memory_or_time(tmp_path):
    def capped():
        resource.setrlimit(resource.RLIMIT_AS, (700 << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (60 * EFFORT,) * 2)

    command = [sys.executable, "-m", "tests.capture.fuzz", tmp_path, str(80 * EFFORT)]
    done = subprocess.run(command, preexec_fn=capped, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    read, refused, decoded = map(int, done.stdout.split())
    assert min(read, decoded) > 40 * EFFORT and refused
