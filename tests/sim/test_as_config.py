"""The AS-Config of Handover Required shows the state in which the UE is."""

import pytest

from s1tester.sim.radio import embedded
from s1tester.sim.ue_capability import find
from tests.sim.mme import CONTAINER, bearer, running

NON_IP = {"iE-Extensions": {"BearerType": "non-IP"}}
SNOW_3G = {"encryptionAlgorithms": ["EEA1"], "integrityProtectionAlgorithms": ["EIA1"]}


def as_config(*switches):
    """Of a UE with the IP bearer 5 and the non-IP bearer 9, whose bearer 7 has been released."""
    with running(*switches) as mme:
        mme.accept_setup()
        bearers = [bearer(5), bearer(7), bearer(9) | NON_IP]
        ue = mme.attach(bearers, {"UESecurityCapabilities": SNOW_3G})
        release = {"E-RABToBeReleasedList": [{"e-RAB-ID": 7, "cause": "nas/normal-release"}]}
        mme.ask("E-RABReleaseCommand", ue.ids | release, "E-RABReleaseResponse")
        octets = mme.trigger()[CONTAINER]["rRC-Container"]
        return embedded("RRC-Context", "x2ap").expand(octets)["as-Config"]


@pytest.mark.parametrize(
    ("switches", "compressed"),
    [
        ([], {5: True, 9: False}),
        (["no-rohc"], {5: False, 9: False}),
        (["rohc-for-voice-only"], {5: False, 9: False}),
        (["drb-non-ip-compressed"], {5: True, 9: True}),
        (["drb-first-bearer-only"], {5: True}),
        (["drb-wrong-eps-bearer"], {5: True, 6: False}),
        (["drb-kept-after-release"], {5: True, 7: False, 9: False}),
    ],
)
def test_each_bearer_that_is_up_has_a_drb(switches, compressed):
    drbs = find(as_config(*switches), "drb-ToAddModList")
    assert {drb["eps-BearerIdentity"]: bool(find(drb, "rohc")) for drb in drbs} == compressed


@pytest.mark.parametrize(("switches", "number"), [([], 1), (["as-config-usual-algorithms"], 2)])
def test_the_algorithms_are_those_in_use(switches, number):
    assert as_config(*switches)["sourceSecurityAlgorithmConfig"] == {
        "cipheringAlgorithm": f"eea{number}",
        "integrityProtAlgorithm": f"eia{number}",
    }
