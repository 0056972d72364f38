from types import SimpleNamespace

import pytest

from s1tester.codec import rrc, standard
from s1tester.monitor.procedures.keys import GivenKey
from s1tester.nas.keys import derive_kenb_star
from s1tester.runner.endings import NotReachedError
from s1tester.runner.handover_key import RadioCell, expected_kenb_star

KEY, OTHER_KEY = bytes(range(32)), bytes(32)
OWN, TARGET = RadioCell(7, 3100), RadioCell(9, 2850)
SET_UP, HANDED_IN = "InitialContextSetupRequest", "HandoverRequest"


def derived(key, *cells):
    for cell in cells:
        key = derive_kenb_star(key, *cell)
    return key.hex()


def expected_after(given_by, received, rrc_context=None):
    preparation = rrc.handover_preparation(
        plmn="001-01", tac=1, cell=1, eps_bearers=[5], band=7, earfcn=OWN.earfcn, pci=OWN.pci
    )
    packed = standard("x2ap").module.type("RRC-Context").pack(preparation).hex()
    context = {
        "aS-SecurityInformation": {"key-eNodeB-star": received},
        "rRC-Context": rrc_context or packed,
    }
    given = GivenKey(KEY, SimpleNamespace(protocol="s1ap", name=given_by))
    return expected_kenb_star(given, context, TARGET)


@pytest.mark.parametrize(
    ("given_by", "received"),
    [
        (SET_UP, derived(KEY, TARGET)),
        (SET_UP, derived(KEY, OWN, OWN, TARGET)),
        (SET_UP, derived(KEY, TARGET._replace(earfcn=300))),
        (HANDED_IN, derived(KEY, OWN, TARGET)),
    ],
)
def test_a_lawful_key_is_the_expected_one(given_by, received):
    assert expected_after(given_by, received) == received


@pytest.mark.parametrize(
    ("given_by", "received", "expected"),
    [
        (SET_UP, KEY.hex(), derived(KEY, TARGET)),
        (SET_UP, derived(OTHER_KEY, TARGET), derived(KEY, TARGET)),
        (HANDED_IN, derived(KEY, TARGET), derived(KEY, OWN, TARGET)),
    ],
)
def test_any_other_key_is_not(given_by, received, expected):
    assert expected_after(given_by, received) == expected


def test_the_right_key_for_another_cell_is_not_judged():
    with pytest.raises(NotReachedError, match="PCI 300 on EARFCN 3100"):
        expected_after(SET_UP, derived(KEY, RadioCell(300, OWN.earfcn)))


def test_an_unreadable_source_cell_is_not_judged():
    with pytest.raises(NotReachedError, match="RRC Context"):
        expected_after(SET_UP, derived(KEY, TARGET), rrc_context="ff")
