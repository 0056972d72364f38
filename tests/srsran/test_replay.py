"""What srsENB and srsUE answered, played back to the shipped cases. It needs neither."""

import functools
import json

import pytest

from s1tester.profile.load import load_lab
from tests.srsran.expected import check, check_data_around_handovers
from tests.srsran.playback import replay
from tests.srsran.recording import RECORDINGS, file_of, shipped_cases


@functools.cache
def recorded(recording):
    profile = load_lab(RECORDINGS[recording][0])
    first, *lines = map(json.loads, file_of(recording).read_text().splitlines())
    setups = {None: first["setup"], **first.get("others", {})}
    return profile, setups, {line["case"]: line["script"] for line in lines}


def replayed(cases, recording, name):
    profile, setups, scripts = recorded(recording)
    return replay(profile, cases[name], setups, scripts[name])


@pytest.fixture(scope="module")
def cases():
    return shipped_cases(recorded("srsenb")[0])


@pytest.mark.parametrize(
    ("recording", "name"),
    [(recording, name) for recording, (_, names) in RECORDINGS.items() for name in names],
)
def test_a_recorded_exchange_earns_its_verdict(cases, recording, name):
    check(replayed(cases, recording, name))


def test_data_flows_before_and_after_each_handover(cases):
    check_data_around_handovers(replayed(cases, "two-enbs", "S1H-060"))


def test_forwarded_data_reaches_the_ue(cases):
    flow = replayed(cases, "two-enbs", "S1H-083")["user_plane"]["flows"][-1]
    assert flow["forwarded"] > 0
    assert flow["received"] > 0.9 * flow["sent"]
    assert flow["timeline"]["received"].keys() == {"dut", "peer"}
    assert 0.02 < flow["handover_gap"] < 0.5
