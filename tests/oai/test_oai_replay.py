"""What OpenAirInterface did, played back to the shipped cases. It needs no build."""

import pytest

from s1tester.profile.load import load_lab
from tests.oai.expected import VERDICTS, check
from tests.oai.recording import PROFILE, recorded_scripts, replay, shipped_cases


@pytest.fixture(scope="module")
def recorded():
    lab = load_lab(PROFILE)
    scripts, cases = recorded_scripts(), shipped_cases(lab)
    return lambda name: replay(lab, cases[name], scripts[name])


@pytest.mark.parametrize("name", VERDICTS)
def test_a_recorded_exchange_earns_its_verdict(recorded, name):
    check(recorded(name))
