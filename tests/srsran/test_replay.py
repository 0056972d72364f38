"""What srsENB and srsUE answered, played back to the shipped cases. It needs neither."""

import functools
import json

import pytest

from s1tester.profile.load import load_lab
from tests.srsran.expected import check
from tests.srsran.playback import replay
from tests.srsran.recording import RECORDINGS, file_of, shipped_cases


@functools.cache
def recorded(recording):
    profile = load_lab(RECORDINGS[recording][0])
    first, *lines = map(json.loads, file_of(recording).read_text().splitlines())
    setups = {None: first["setup"], **first.get("others", {})}
    return profile, setups, {line["case"]: line["script"] for line in lines}


@pytest.fixture(scope="module")
def cases():
    return shipped_cases(recorded("srsenb")[0])


@pytest.mark.parametrize(
    ("recording", "name"),
    [(recording, name) for recording, (_, names) in RECORDINGS.items() for name in names],
)
def test_a_recorded_exchange_earns_its_verdict(cases, recording, name):
    profile, setups, scripts = recorded(recording)
    check(replay(profile, cases[name], setups, scripts[name]))
