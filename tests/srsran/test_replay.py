"""What srsENB and srsUE answered, played back to the shipped cases. It needs neither."""

import json

import pytest

from s1tester.profile.load import load_lab
from tests.srsran import lab
from tests.srsran.expected import VERDICTS, check
from tests.srsran.recording import RECORDING, replay, shipped_cases


@pytest.fixture(scope="module")
def recorded():
    profile = load_lab(lab.PROFILE)
    first, *lines = map(json.loads, RECORDING.read_text().splitlines())
    scripts = {line["case"]: line["script"] for line in lines}
    cases = shipped_cases(profile)
    return lambda name: replay(profile, cases[name], first["setup"], scripts[name])


@pytest.mark.parametrize("name", VERDICTS)
def test_a_recorded_exchange_earns_its_verdict(recorded, name):
    check(recorded(name))
